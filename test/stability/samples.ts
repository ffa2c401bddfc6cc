// What each release is asked to write. Add samples, but change none: the recorded texts are read against these values.

const bytes = Uint8Array.of(0, 1, 254, 255);
const JSON_LIKE = {
  text: ['', "it's", '"quoted"', 'back\\slash', '\0\b\f\n\r\t\u001f\u007f', 'größe 東京 🙂', '\ud800 \udc00', '\u2028'],
  numbers: [0, -1, 9007199254740991, 0.1, -2.5e-7, 1.7976931348623157e308, 5e-324, 1e21],
  large: [9007199254740993n, -(2n ** 100n)],
  constants: [true, false, null],
  nested: { empty: [{}, []], deeper: [[{ a: [1] }]] },
  keys: { '': 1, 'a-b': 2, größe: 3, true: 4, $_9: 5, 7: 6, ['__proto__']: 7 },
};
const EVERYTHING = { ...JSON_LIKE, bytes: [bytes, bytes.slice(1), new Uint8Array(0)], whole: [-0, 2 ** 53, 1e20] };

interface Sample {
  value: unknown;
  options?: object;
  /** What the text reads as, where the options change the value. */
  readsAs?: unknown;
  readWith?: object;
}

export const SAMPLES: Record<string, Sample> = {
  'no options': { value: EVERYTHING },
  'a scalar alone': { value: 'a: 1' },
  'indent 2': { value: EVERYTHING, options: { indent: 2 } },
  'indent with tabs': { value: EVERYTHING, options: { indent: '\t' } },
  'double quotes': { value: EVERYTHING, options: { quote: 'double' } },
  'braces on their own line': { value: EVERYTHING, options: { indent: 1, braces: 'own-line' } },
  fragment: { value: EVERYTHING, options: { fragment: true } },
  'indented fragment': { value: EVERYTHING, options: { fragment: true, indent: 2 } },
  'empty fragment': { value: {}, options: { fragment: true } },
  JSON: { value: JSON_LIKE, options: { dialect: 'json' } },
  'indented JSON': { value: JSON_LIKE, options: { dialect: 'json', indent: 2 } },
  'binary in JSON': { value: [bytes], options: { dialect: 'json' }, readsAs: ['AAH+/w=='] },
  'binary left out': { value: { a: bytes, b: [bytes] }, options: { binary: 'omit' }, readsAs: { b: [null] } },
  'integers apart from floats': {
    value: [1, 1n, 0n, -0, 1.5, 1e20, 10n ** 20n],
    options: { integers: 'bigint' },
    readWith: { integers: 'bigint' },
  },
  'non-finite as null': { value: [NaN, -Infinity], options: { nonFinite: 'null' }, readsAs: [null, null] },
  'a list of keys': {
    value: { a: 1, b: { a: 2, c: 3 } },
    options: { replacer: ['b', 'a'] },
    readsAs: { b: { a: 2 }, a: 1 },
  },
  'a replacer': {
    value: { set: new Set([1]), when: new Date(0) },
    options: { replacer: (_key, item) => (item instanceof Set ? [...item] : item) },
    readsAs: { set: [1], when: '1970-01-01T00:00:00.000Z' },
  },
  'a limit on depth': { value: [[1]], options: { maxDepth: 2 } },
};
