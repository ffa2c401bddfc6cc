// The objects whose contents are not in their enumerable properties. `JSON.stringify` writes most of them as `{}`.

const AS_BYTES = 'wrap it in a Uint8Array';
const AS_ENTRIES = 'convert it with Object.fromEntries';

/** What to do instead, for the containers. No property of theirs stands for their contents. */
const CONTAINERS: Record<string, string> = {
  Map: AS_ENTRIES,
  Set: 'spread it into an array',
  WeakMap: 'leave it out',
  WeakSet: 'leave it out',
  Promise: 'await it first',
  ArrayBuffer: AS_BYTES,
  SharedArrayBuffer: AS_BYTES,
  RegExp: 'write its source',
  Blob: 'read it into a Uint8Array',
  File: 'read it into a Uint8Array',
  Headers: AS_ENTRIES,
  FormData: AS_ENTRIES,
  URLSearchParams: AS_ENTRIES,
  DataView: 'wrap its buffer in a Uint8Array',
};

/**
 * Why an object cannot be written by its properties, if it cannot.
 *
 * @param type The name that `Object.prototype.toString` gives it.
 * @param hasListedKeys Whether the caller has named the properties to write, which need not be enumerable.
 */
export function opaqueProblem(value: object, type: string, hasListedKeys: boolean): string | undefined {
  if (Object.hasOwn(CONTAINERS, type)) return refusal(type, CONTAINERS[type]);
  if (hasListedKeys) return undefined;
  if (type === 'Error' || value instanceof Error) {
    // A subclass often sets its `name`, which alone says no more than `{}`.
    const hasFields = Object.keys(value).some((key) => key !== 'name');
    return hasFields ? undefined : refusal('Error', 'write its message, or give it a toJSON method');
  }
  const name = platformName(value, type);
  if (name === undefined || Object.keys(value).length > 0) return undefined;
  const isMessage = name === 'Response' || name === 'Request';
  return refusal(name, isMessage ? 'read its body first' : 'copy what you need of it into a plain object');
}

/** The class of an object that the platform has made. Such a class names itself, or else is a global. */
function platformName(value: object, type: string): string | undefined {
  const prototype = Object.getPrototypeOf(value);
  // A typed array has its elements for properties, so an empty one loses nothing.
  if (prototype === null || Object.getPrototypeOf(prototype) === null || ArrayBuffer.isView(value)) return undefined;
  if (type !== 'Object') return type;
  const name = prototype.constructor?.name;
  const global = Object.getOwnPropertyDescriptor(globalThis, name);
  // A script's own globals are enumerable, and the platform's classes are not.
  return global && !global.enumerable && Reflect.get(globalThis, name) === prototype.constructor ? name : undefined;
}

function refusal(name: string, advice: string): string {
  return `Cannot write ${/^[AEIO]/.test(name) ? 'an' : 'a'} ${name}: ${advice}`;
}
