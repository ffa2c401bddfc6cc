// Emits copies of one function, which adds a few members to an object. src/bytes/tape/fillers.ts says why they are copies.

const COPIES = 96;
const KEYS_PER_FILLER = 8;

/** The names in a copy are short, as every import of the package reads all the copies. */
export function emitFillers(): string {
  const stores = Array.from({ length: KEYS_PER_FILLER }, (_, index) => `o[k[${index}]] = v[i++];`);
  const body = stores.map((store, index) => (index === 0 ? store : `if (n === ${index}) return; ${store}`)).join(' ');
  return `import type { Members, Value } from '../src/text/value.js';

/** Adds the \`count\` keys to the object, with the values from \`first\` on. */
export type Filler = (object: Members, keys: string[], count: number, values: Value[], first: number) => void;

export const KEYS_PER_FILLER = ${KEYS_PER_FILLER};

/** A function, so that an import only skims them. */
export function makeFillers(): Filler[] {
  return [
${`    (o, k, n, v, i) => { ${body} },\n`.repeat(COPIES)}  ];
}
`;
}
