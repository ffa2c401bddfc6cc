// Applies fixes in rounds, since one fix can uncover another mistake, and keeps the account of what was mended.
import type { Diagnostic, DiagnosticCode } from '../../text/errors.js';
import { type Place, Places, placeWithin } from '../../text/places.js';
import { Report } from '../check/report.js';
import { diagnose } from '../diagnose.js';
import { FixList } from '../edits.js';
import type { DocumentSettings } from '../settings.js';

/** Real texts need a round or two. The bound keeps the time linear for any. */
const MOST_ROUNDS = 12;
/** A diagnostic takes some 500 bytes, and a text may have a mistake in every fourth. */
const MOST_LISTED = 10_000;

export class Rounds {
  /** An unsafe fix was applied. */
  hasGuessed = false;
  /**
   * Recovery refused to fix a mistake, yet a later round no longer finds it. Guesses nearby have then made up what was
   * refused: in `{"a" "b": 1}`, one round would put in a colon, and the next a `null`.
   */
  hidesRefusal = false;
  readonly #places: Places;
  /** For each round so far, the latest first: from an offset after it to the offset before it. */
  readonly #offsetsBefore: ((offset: number) => number)[] = [];
  readonly #fixed: Diagnostic[] = [];
  readonly #listedCodes = new Set<DiagnosticCode>();
  readonly #unlisted = new Map<DiagnosticCode, number>();

  constructor(
    public text: string,
    private readonly settings: DocumentSettings,
    private readonly origin: Place | undefined,
  ) {
    this.#places = new Places(text);
  }

  /** The place of an offset in the input. */
  placeAt(offset: number): Place {
    const place = this.#places.at(offset);
    return this.origin ? placeWithin(this.origin, place) : place;
  }

  applyFixOf(mistake: Diagnostic): void {
    this.#round((mend) => mend(mistake));
  }

  applyFixes(isUnsafe: boolean): void {
    let mostRefusals = 0;
    let refusals = 0;
    const findFixes = (mend: (mistake: Diagnostic) => void): void => {
      refusals = 0;
      const onSettled = (mistake: Diagnostic, isRefused: boolean): void => {
        if (isRefused) refusals++;
        else if (isUnsafe || mistake.fix?.isSafe) mend(mistake);
      };
      const options = { findsDuplicates: false, origin: this.origin, onSettled };
      diagnose(this.text, this.settings, new Report(Infinity, false), options);
      mostRefusals = Math.max(mostRefusals, refusals);
    };
    while (this.#offsetsBefore.length < MOST_ROUNDS && this.#round(findFixes));
    this.hidesRefusal = refusals < mostRefusals;
  }

  listFixed(): { fixed: Diagnostic[]; unlisted?: Partial<Record<DiagnosticCode, number>> } {
    const fixed = this.#fixed.sort((one, other) => one.offset - other.offset);
    return this.#unlisted.size > 0 ? { fixed, unlisted: Object.fromEntries(this.#unlisted) } : { fixed };
  }

  /** Applies the fixes of the mistakes that `findFixes` hands over, and tells whether there were any. */
  #round(findFixes: (mend: (mistake: Diagnostic) => void) => void): boolean {
    const fixes = new FixList();
    const codes: DiagnosticCode[] = [];
    const listed = new Map<number, Diagnostic>();
    const newCodes = new Set<DiagnosticCode>();
    findFixes((mistake) => {
      const { fix, code } = mistake;
      if (!fix) return;
      this.hasGuessed ||= !fix.isSafe;
      const number = fixes.add(fix.edits);
      codes.push(code);
      // The first of each code is always listed, so that a cut at the very end is never left out.
      const isFirst = !this.#listedCodes.has(code) && !newCodes.has(code);
      if (isFirst) newCodes.add(code);
      if (isFirst || this.#fixed.length + listed.size < MOST_LISTED) listed.set(number, mistake);
    });
    if (fixes.isEmpty) return false;

    const { text, skipped, offsetBefore } = fixes.apply(this.text);
    codes.forEach((code, number) => {
      if (skipped.has(number)) return;
      const mistake = listed.get(number);
      if (mistake) this.#list(mistake);
      else this.#unlisted.set(code, (this.#unlisted.get(code) ?? 0) + 1);
    });
    this.#offsetsBefore.unshift(offsetBefore);
    this.text = text;
    return true;
  }

  #list(mistake: Diagnostic): void {
    this.#listedCodes.add(mistake.code);
    if (this.#offsetsBefore.length === 0) {
      this.#fixed.push(mistake);
      return;
    }
    // Its edits index a text that the caller never sees, so they are left out.
    const { fix: _, ...uncovered } = mistake;
    const [start, end] = [mistake.offset, mistake.offset + mistake.length].map((offset) =>
      this.#offsetsBefore.reduce((later, before) => before(later), offset),
    );
    this.#fixed.push({ ...uncovered, ...this.placeAt(start), length: end - start });
  }
}
