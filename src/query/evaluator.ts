import { ValueError } from '../text/errors.js';
import { isBytes, isContainer, type Members } from '../text/value.js';
import { compare, memberKeys } from './compare.js';
import { compilePattern } from './i-regexp.js';
import { type InnerPath, type Operand, type Segment, sliceBounds, type Test } from './segments.js';
import { valueAt } from './steps.js';

/** From a value to its child at `key`, where the segment at `position` applies next. */
export interface Move {
  key: string | number;
  child: unknown;
  position: number;
}

/** All that a filter can ask of the matches of a path: how many, and the value if there is just one. */
interface Tally {
  count: number;
  value: unknown;
}

/** A container whose tally is being made, for the segments from `position` on. */
interface Level extends Tally {
  parent: object;
  position: number;
  moves: Iterator<Move, void>;
  workBefore: number;
}

/** A tally that took less work is made again when it is needed: a WeakMap of millions of keys takes quadratic time. */
const WORK_WORTH_KEEPING = 32;

/** The last pattern of each call of `match` or `search`. It changes only if it comes from the document. */
const lastPatterns = new WeakMap<Test, { pattern: string; fits: (text: string) => boolean }>();

/** Applies selectors and filters to the values of one document, which must not change meanwhile. */
export class Evaluator {
  /** Without these, `..[?@..[?@..x]]` would walk a subtree again for each of its ancestors, at each level. */
  #tallies: Map<Segment, WeakMap<object, Tally>> | undefined;
  /** How many children have been looked at, leaving out the work behind the tallies that are kept. */
  #work = 0;
  /** `length($.index)` is the same for each element, and counting a large object's members is slow. */
  #rootLengths: Map<Operand, number | undefined> | undefined;

  constructor(private readonly root: unknown) {}

  passes(test: Test, current: unknown): boolean {
    switch (test.kind) {
      case 'compare':
        return compare(this.#valueOf(test.left, current), test.operator, this.#valueOf(test.right, current));
      case 'path':
        return test.single ? this.#valueOf(test, current) !== undefined : this.#tallyOf(test, current).count > 0;
      case 'not':
        return !this.passes(test.test, current);
      case 'and':
        return test.tests.every((inner) => this.passes(inner, current));
      case 'or':
        return test.tests.some((inner) => this.passes(inner, current));
      default:
        return fitsPattern(test, this.#valueOf(test.text, current), this.#valueOf(test.pattern, current));
    }
  }

  #valueOf(operand: Operand, current: unknown): unknown {
    switch (operand.kind) {
      case 'literal':
        return operand.value;
      case 'path':
        return valueAt(operand.isFromRoot ? this.root : current, operand.single ?? []);
      case 'length':
        return this.#lengthOf(operand.of, current);
      default: {
        const { count, value } = this.#tallyOf(operand.of, current);
        if (operand.kind === 'count') return count;
        return count === 1 ? value : undefined;
      }
    }
  }

  #lengthOf(operand: Operand, current: unknown): number | undefined {
    if (operand.kind !== 'path' || !operand.isFromRoot) return lengthOf(this.#valueOf(operand, current));
    this.#rootLengths ??= new Map();
    if (!this.#rootLengths.has(operand)) this.#rootLengths.set(operand, lengthOf(this.#valueOf(operand, current)));
    return this.#rootLengths.get(operand);
  }

  #tallyOf({ segments, isFromRoot }: InnerPath, current: unknown): Tally {
    return this.tally(segments, 0, isFromRoot ? this.root : current);
  }

  /** The keys or indices that a segment's selectors take in a container, in their order and with any repeats. */
  *keysTaken({ selectors }: Segment, parent: Members): Generator<string | number> {
    const length = Array.isArray(parent) ? parent.length : undefined;
    for (const selector of selectors) {
      if (typeof selector === 'string') {
        if (length === undefined && Object.prototype.propertyIsEnumerable.call(parent, selector)) yield selector;
      } else if (typeof selector === 'number') {
        if (length !== undefined && selector >= -length) yield selector < 0 ? length + selector : selector;
      } else if (selector.kind !== 'slice') {
        for (const key of keysOf(parent)) {
          this.#work++;
          if (selector.kind === 'wildcard' || this.passes(selector.test, parent[key])) yield key;
        }
      } else if (length !== undefined) {
        const { first, stop } = sliceBounds(selector, length);
        for (let index = first; (stop - index) * selector.step > 0; index += selector.step) yield index;
      }
    }
  }

  /** Where a path goes on from a container. Following these depth first gives the standard's order. */
  *moves(segments: Segment[], position: number, parent: Members): Generator<Move, void> {
    for (const key of this.keysTaken(segments[position], parent)) {
      if (parent[key] !== undefined) yield { key, child: parent[key], position: position + 1 };
    }
    if (!segments[position].isDeep) return;
    for (const key of keysOf(parent)) {
      this.#work++;
      if (isContainer(parent[key])) yield { key, child: parent[key], position };
    }
  }

  /** Counts the matches of the segments from `position` on. It keeps its own stack, as a document may be very deep. */
  tally(segments: Segment[], position: number, value: unknown): Tally {
    const total: Tally = { count: 0, value: undefined };
    const levels: Level[] = [];
    const add = ({ count, value }: Tally): void => {
      const sum = levels.at(-1) ?? total;
      sum.count += count;
      if (count > 0) sum.value = value;
    };
    const enter = (parent: object, position: number): void => {
      // A cycle repeats for ever, so looking at one ancestor, halfway up, soon finds it.
      const halfway = levels.at(levels.length >> 1);
      if (halfway?.parent === parent && halfway.position === position)
        throw new ValueError('circular-value', 'A value in the document contains itself');
      const moves = this.moves(segments, position, parent as Members);
      levels.push({ count: 0, value: undefined, parent, position, moves, workBefore: this.#work });
    };
    const visit = (child: unknown, next: number): void => {
      this.#work++;
      if (next === segments.length) add({ count: 1, value: child });
      else if (isContainer(child)) {
        const earlier = this.#tallies?.get(segments[next])?.get(child);
        if (earlier) add(earlier);
        else enter(child, next);
      }
    };

    visit(value, position);
    for (let level = levels.at(-1); level; level = levels.at(-1)) {
      const move = level.moves.next().value;
      if (move) visit(move.child, move.position);
      else {
        levels.pop();
        if (this.#work - level.workBefore >= WORK_WORTH_KEEPING) this.#keep(segments[level.position], level);
        add(level);
      }
    }
    return total;
  }

  #keep(segment: Segment, { parent, count, value, workBefore }: Level): void {
    this.#tallies ??= new Map();
    this.#tallies.set(segment, (this.#tallies.get(segment) ?? new WeakMap()).set(parent, { count, value }));
    this.#work = workBefore;
  }
}

export function keysOf(container: Members): IterableIterator<string | number> {
  return Array.isArray(container) ? container.keys() : Object.keys(container).values();
}

function lengthOf(value: unknown): number | undefined {
  if (Array.isArray(value) || isBytes(value)) return value.length;
  if (isContainer(value)) return memberKeys(value as Members).length;
  if (typeof value !== 'string') return undefined;
  let characters = 0;
  for (const _ of value) characters++;
  return characters;
}

function fitsPattern(call: Test, text: unknown, pattern: unknown): boolean {
  if (typeof text !== 'string' || typeof pattern !== 'string') return false;
  let last = lastPatterns.get(call);
  if (last?.pattern !== pattern) {
    last = { pattern, fits: compilePattern(pattern, call.kind === 'match') };
    lastPatterns.set(call, last);
  }
  return last.fits(text);
}
