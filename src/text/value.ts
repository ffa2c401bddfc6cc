import { isDigit } from '../../grammar/characters.js';

/** Whatever a Struple document can hold. */
export type Value = null | boolean | number | bigint | string | Uint8Array | Value[] | { [key: string]: Value };

/** `T`, if all that it holds is a {@link Value}. TypeScript takes no interface for a `Value`, whatever its members. */
export type ValueLike<T> = T extends Value
  ? T
  : T extends (...args: never[]) => unknown
    ? never
    : T extends object
      ? { [Key in keyof T]: ValueLike<T[Key]> }
      : never;

/** A whole document: text, or bytes in UTF-8, UTF-16 or the encoding that the options name. */
export type Input = string | Uint8Array;

/** What is taken as an {@link Input}. */
export type InputLike = Input | ArrayBuffer;

/** The keys and indices that lead from the root of a document to one of its values. */
export type Path = (string | number)[];

export type Members = { [key: string]: Value };

/** Unlike `instanceof`, also true of arrays from another realm, such as a frame or a test sandbox. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array';
}

export function isArrayBuffer(value: unknown): value is ArrayBuffer {
  return (value as ArrayBuffer)?.[Symbol.toStringTag] === 'ArrayBuffer';
}

/** Whether the value is an object or an array, and so has children. */
export function isContainer(value: unknown): value is Members | Value[] {
  return typeof value === 'object' && value !== null && !isBytes(value);
}

export function defineMember(object: object, key: string | number, value: unknown): void {
  Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

/** For a key of more digits, V8 itself checks that the room would be used. */
const SMALL_INDEX_DIGITS = 4;
const LARGEST_CHEAP_INDEX = 8;
const HUGE_INDEX = 2 ** 29;

/**
 * Given the key `"1000"`, V8 makes room for every index below it, so `{"1000":0}` takes 12 kB. An object that has once
 * held a huge index keeps its indices in a hash table instead. Indices that follow one another need no such help.
 */
function keepSparse(object: Members, index: number): void {
  if (!(index > LARGEST_CHEAP_INDEX) || index - 1 in object || HUGE_INDEX in object) return;
  object[HUGE_INDEX] = null;
  delete object[HUGE_INDEX];
}

function isSmallIndex(key: string): boolean {
  return key.length <= SMALL_INDEX_DIGITS && isDigit(key.charCodeAt(0));
}

/** Whether a plain assignment adds this key to an object, at its usual cost. */
export function isOrdinaryKey(key: string): boolean {
  return !isSmallIndex(key) && key !== '__proto__' && !(key in Object.prototype);
}

/** Adds an own property, whatever its name. */
export function setMember(object: Members, key: string, value: Value): void {
  if (key === '__proto__') {
    defineMember(object, key, value);
    return;
  }
  if (isSmallIndex(key)) keepSparse(object, Number(key));
  try {
    object[key] = value;
  } catch {
    // Where Object.prototype is frozen, assigning to a name such as `toString` throws.
    defineMember(object, key, value);
  }
}

/** Whether `inner` leads to a value inside the one at `outer`. */
export function isInside(inner: Path, outer: Path): boolean {
  return outer.length < inner.length && outer.every((step, index) => step === inner[index]);
}
