import { expect, test } from 'vitest';
import { repair, validate } from '../../src/index.js';

test.each([
  ['[[1]\x1b[0m ', '[[1]] '],
  ['{"a": 42\x1b[0m\n', '{"a": 42}\n'],
  ['{"a"\x1b[0m\n', '{}\n'],
])('%j is cut off just before a colour code', (text, repaired) => {
  const result = repair(text, { unsafe: true });
  expect(result).toMatchObject({ text: repaired, remaining: [] });
  expect(result.fixed.map(({ code }) => code)).toEqual(['unexpected-character', 'unexpected-end']);
  expect(validate(text)[0].message).toMatch(/colour codes/);
});
