// What is remembered while one value is judged. Only a schema that several others use can be asked twice about one part
// of it. Without its verdicts, branches that share a schema take time that is exponential in their depth.
import type { Test, Tests } from './kinds.js';

/** A verdict is kept if it took this many steps. To keep them all would take more memory than the value does. */
const STEPS_WORTH_KEEPING = 32;
const MIDWAY = 200;
/** A schema that loops would take stages without end. */
const MOST_STAGES = 100;

export class Verdicts {
  /** Each table that has a verdict on a container in it. */
  readonly #filled: Map<unknown, boolean>[] = [];
  #steps = 0;
  /** The scalar that is being judged, and a number that changes with it. */
  #scalar: unknown;
  #turn = 0;
  /** How many tests of containers are running, one inside another, and how to run the one at `MIDWAY` by itself. */
  #depth = 0;
  #midway: (() => void) | undefined;
  #stages = 0;

  /** All the questions about one scalar come together, so the last verdict is enough. */
  ofScalars(make: () => Test): Test {
    let test: Test | undefined;
    let turn = -1;
    let verdict = false;
    return (value) => {
      if (!Object.is(value, this.#scalar)) {
        this.#scalar = value;
        this.#turn++;
      }
      if (turn !== this.#turn) {
        test ??= make();
        verdict = test(value);
        turn = this.#turn;
      }
      return verdict;
    };
  }

  ofContainers(make: () => Test): Test {
    let test: Test | undefined;
    const kept = new Map<unknown, boolean>();
    const keep = (value: unknown, verdict: boolean) => {
      if (kept.size === 0) this.#filled.push(kept);
      kept.set(value, verdict);
    };
    const stageFor = (value: unknown) => () => keep(value, remembering(value));
    const remembering: Test = (value) => {
      const stepsBefore = this.#steps++;
      const known = kept.size > 0 ? kept.get(value) : undefined;
      if (known !== undefined) return known;
      if (Array.isArray(value)) this.#steps += value.length;
      if (++this.#depth === MIDWAY) this.#midway = stageFor(value);
      test ??= make();
      const verdict = test(value);
      if (this.#depth-- === MIDWAY) this.#midway = undefined;
      if (this.#steps - stepsBefore >= STEPS_WORTH_KEEPING) {
        keep(value, verdict);
        this.#steps = stepsBefore + 1;
      }
      return verdict;
    };
    return remembering;
  }

  /**
   * A value that is nested 1,000 deep can overflow the stack. Then the part that was being judged midway is judged first,
   * on an empty stack, and its verdict is at hand for the next try.
   */
  judge(tests: Tests, value: unknown): boolean {
    let stages: (() => void)[] | undefined;
    for (;;) {
      try {
        for (; stages?.length; stages.pop()) stages[stages.length - 1]();
        return tests.fits(value);
      } catch (error) {
        const midway = this.#midway;
        [this.#depth, this.#midway] = [0, undefined];
        if (!(error instanceof RangeError) || !midway || ++this.#stages > MOST_STAGES) throw error;
        stages ??= [];
        stages.push(midway);
      }
    }
  }

  /** Lets go of the value. */
  forget(): void {
    while (this.#filled.length > 0) this.#filled.pop()?.clear();
    this.#scalar = undefined;
    this.#turn++;
    this.#steps = 0;
    this.#stages = 0;
  }
}
