// What a document holds at each path, counted. The result does not depend on how the input was cut into parts.
import { MemberList } from '../bytes/tape/builder.js';
import type { Shape } from '../bytes/tape/shapes.js';
import { typeOf, type ValueType } from '../query/access.js';
import { ValueError } from '../text/errors.js';
import { detach } from '../text/strings.js';
import type { Value } from '../text/value.js';

/** An object that has had more distinct keys is a map, and its members are summed up as one. */
const MOST_KEYS = 1000;
/** With more paths, fewer keys make a map. */
const MOST_PATHS = 100_000;
/** Each path keeps an example, so a longer string or binary is cut. */
const LONGEST_EXAMPLE = 16_384;

/** One path. It is plain data, so that it can pass between threads. */
export interface Tally {
  /** How many paths had been met before it. */
  order: number;
  types: Record<ValueType, number>;
  /** For a member: how many objects have it, and the number of the last, so that a repeated key counts once. */
  holders: number;
  lastHolder: number;
  example: Value | undefined;
  /** When the example was met, counted with the paths. */
  exampleOrder: number;
  hasLargeIntegers: boolean;
  members: Map<string, Tally> | undefined;
  /** In place of `members`, for a map. */
  anyMember: Tally | undefined;
  elements: Tally | undefined;
}

export class Summary {
  /** Its `elements` are the documents. */
  readonly top: Tally;
  /** How many paths it has. */
  size = 0;
  #clock = 0;
  #keyLimit = MOST_KEYS;
  /** The tallies of the members of the last shape at each path, which spares most keys a look-up. */
  #lastShapes = new Map<Tally, { shape: Shape; members: Tally[] }>();

  constructor() {
    this.top = this.#newTally(0);
  }

  #newTally(order: number): Tally {
    this.size++;
    return {
      order,
      types: { null: 0, boolean: 0, integer: 0, float: 0, string: 0, binary: 0, array: 0, object: 0 },
      holders: 0,
      lastHolder: 0,
      example: undefined,
      exampleOrder: 0,
      hasLargeIntegers: false,
      members: undefined,
      anyMember: undefined,
      elements: undefined,
    };
  }

  /** The tally of a container's member; or without a key, of its elements. */
  inside(container: Tally, key: string | undefined, order?: number): Tally {
    if (key === undefined) {
      container.elements ??= this.#newTally(order ?? ++this.#clock);
      return container.elements;
    }
    const known = container.anyMember ?? container.members?.get(key);
    if (known) return known;
    const member = this.#newTally(order ?? ++this.#clock);
    container.members ??= new Map();
    container.members.set(detach(key), member);
    return container.members.size > this.#keyLimit ? this.#makeMap(container) : member;
  }

  /** Counts a value, whose objects are member lists. Those come from the kernel, so they are not deep. */
  add(tally: Tally, value: Value | MemberList): void {
    const { types } = tally;
    if (typeof value === 'string') types.string++;
    else if (typeof value === 'number') {
      if (Number.isSafeInteger(value)) types.integer++;
      else types.float++;
    } else if (value instanceof MemberList) {
      types.object++;
      this.#addMembers(tally, value);
      return;
    } else if (Array.isArray(value)) {
      types.array++;
      for (let index = 0; index < value.length; index++) this.add(this.inside(tally, undefined), value[index]);
      return;
    } else if (value === null) {
      types.null++;
      return;
    } else if (typeof value === 'boolean') types.boolean++;
    else {
      types[typeOf(value)]++;
      tally.hasLargeIntegers ||= typeof value === 'bigint' && isRounded(value);
    }
    if (tally.example !== undefined) return;
    tally.example = exampleOf(value);
    tally.exampleOrder = ++this.#clock;
  }

  #addMembers(tally: Tally, { shape, items }: MemberList): void {
    const last = this.#lastShapes.get(tally);
    const { size, keys } = shape;
    if (last?.shape === shape) {
      for (let index = 0; index < size; index++) this.add(heldBy(tally, last.members[index]), items[index]);
    } else {
      for (let index = 0; index < size; index++) this.add(heldBy(tally, this.inside(tally, keys[index])), items[index]);
      this.#lastShapes.set(tally, { shape, members: keys.map((key) => this.inside(tally, key)) });
    }
    for (let index = size; index < items.length; index += 2) {
      this.add(heldBy(tally, this.inside(tally, items[index] as string)), items[index + 1]);
    }
  }

  /** Gives the one tally that the members now share. */
  #makeMap(container: Tally): Tally {
    const members = [...(container.members?.values() ?? [])];
    const anyMember = this.#newTally(Infinity);
    container.members = undefined;
    container.anyMember = anyMember;
    this.#lastShapes.clear();
    for (const member of members) this.size -= this.#merge(anyMember, member, 0);
    return anyMember;
  }

  /** Adds the counts of `source` and of all below it, with their orders moved on by `later`. Gives how many tallies those were. */
  #merge(target: Tally, source: Tally, later: number): number {
    const pending = [[target, source]];
    let count = 0;
    for (let pair = pending.pop(); pair; pair = pending.pop(), count++) {
      const [into, from] = pair;
      into.order = Math.min(into.order, from.order + later);
      into.holders += from.holders;
      into.hasLargeIntegers ||= from.hasLargeIntegers;
      for (const type of Object.keys(from.types) as ValueType[]) into.types[type] += from.types[type];
      if (from.example !== undefined && (into.example === undefined || from.exampleOrder + later < into.exampleOrder)) {
        into.example = from.example;
        into.exampleOrder = from.exampleOrder + later;
      }
      if (from.elements) pending.push([this.inside(into, undefined, Infinity), from.elements]);
      if (from.anyMember) pending.push([into.anyMember ?? this.#makeMap(into), from.anyMember]);
      // All are added before any is merged, as adding one may make the object a map.
      for (const key of from.members?.keys() ?? []) this.inside(into, key, Infinity);
      for (const [key, member] of from.members ?? []) pending.push([this.inside(into, key), member]);
    }
    return count;
  }

  get isWithinBounds(): boolean {
    return this.size <= MOST_PATHS;
  }

  /** Makes more objects maps, until the paths are few enough. Tallies that were inside those are then of no use. */
  shrink(): void {
    while (!this.isWithinBounds) {
      if (this.#keyLimit === 0) {
        throw new ValueError(
          'unsupported-value',
          `The input has more than ${MOST_PATHS} paths, even with no key in them`,
        );
      }
      this.#keyLimit >>= 1;
      const pending = [this.top];
      for (let tally = pending.pop(); tally; tally = pending.pop()) {
        if (tally.members && tally.members.size > this.#keyLimit) this.#makeMap(tally);
        for (const [, inner] of stepsFrom(tally)) pending.push(inner);
      }
    }
  }

  /** Adds the summary of the documents that come next, and says whether that gives what reading them here would. */
  append({ top, size, span }: SummaryPart): boolean {
    if (this.#keyLimit < MOST_KEYS || this.size + size > MOST_PATHS / 2) return false;
    this.#merge(this.top, top, this.#clock);
    this.#clock += span;
    return true;
  }

  asPart(): SummaryPart {
    return { top: this.top, size: this.#keyLimit < MOST_KEYS ? Infinity : this.size, span: this.#clock };
  }
}

export interface SummaryPart {
  top: Tally;
  size: number;
  /** How far its orders go. */
  span: number;
}

/** Counts the latest value of `container` as one that has `member`, and gives `member`. */
export function heldBy(container: Tally, member: Tally): Tally {
  if (member.lastHolder !== container.types.object) member.holders++;
  member.lastHolder = container.types.object;
  return member;
}

function exampleOf(scalar: Value): Value {
  if (scalar instanceof Uint8Array) return scalar.slice(0, LONGEST_EXAMPLE);
  if (typeof scalar !== 'string') return scalar;
  const wouldSplitPair = (scalar.codePointAt(LONGEST_EXAMPLE - 1) ?? 0) > 0xffff;
  return detach(scalar.slice(0, LONGEST_EXAMPLE - Number(wouldSplitPair)));
}

function isRounded(integer: bigint): boolean {
  const double = Number(integer);
  return !Number.isFinite(double) || BigInt(double) !== integer;
}

/** Each tally directly inside one, with its key: `null` for any member, and nothing for the elements. */
export function* stepsFrom({ members, anyMember, elements }: Tally): Generator<[string | null | undefined, Tally]> {
  if (members) yield* members;
  if (anyMember) yield [null, anyMember];
  if (elements) yield [undefined, elements];
}
