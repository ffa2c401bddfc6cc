// Conformance and the fuzzer hold its verdicts and values to those of the full parse.
import { expect, test } from 'vitest';
import { parse } from '../../src/lite.js';

test.each([
  [' ', {}, 'empty-input', 1, 2],
  ['[1,\n 2', {}, 'unexpected-end', 2, 3],
  ['[1,\n 2 3]', {}, 'unexpected-token', 2, 4],
  ['{a: 1,\n ×: 2}', {}, 'unexpected-token', 2, 2],
  ['[[[1]]]', { maxDepth: 2 }, 'max-depth', 1, 3],
  ['[1]', { maxLength: 2 }, 'max-length', 1, 1],
  ['[-12345]', { maxIntegerDigits: 4 }, 'max-integer-digits', 1, 8],
  ['{a: 1, b: 2}', { maxKeys: 1 }, 'max-keys', 1, 12],
  ['[[], ^AQID]', { maxContainers: 2 }, 'max-containers', 1, 6],
  ['[1e999]', {}, 'number-overflow', 1, 7],
  ["['a']", { dialect: 'json' }, 'not-json', 1, 2],
  ['[1,]', { dialect: 'json' }, 'unexpected-token', 1, 4],
  [Buffer.from('["a\xff"]', 'latin1'), {}, 'invalid-encoding', 1, 4],
])('%j with %j is %s at %i:%i', (input, options, code, line, column) => {
  expect(() => parse(input, options)).toThrow(expect.objectContaining({ name: 'ParseError', code, line, column }));
});

test('the default depth is read, and nesting beyond the stack is refused', () => {
  const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
  expect(parse(nested(1000))).toHaveLength(1);
  expect(() => parse(nested(200_000), { maxDepth: Infinity })).toThrow(expect.objectContaining({ code: 'max-depth' }));
});

test.each([
  { dialect: 'jsonc' },
  { duplicateKeys: 'error' },
  { prototypeKeys: 'error' },
  { encoding: 'latin1' },
  { schema: {} },
  { reviver: () => 1 },
  { maxDepth: -1 },
])('the option %j is refused', (options) => {
  expect(() => parse('1', options)).toThrow(expect.objectContaining({ name: 'ValueError', code: 'invalid-option' }));
});
