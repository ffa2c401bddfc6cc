import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { SLIP_KINDS } from '../../conformance/slips.js';
import { applyEdits } from '../../src/diagnose/edits.js';
import { parse, repair, validate } from '../../src/index.js';
import { mutate } from '../fuzz/mutate.js';
import { forSeeds } from '../support/checks.js';
import { damagedDocument } from '../support/damaged.js';
import { randomDocument } from '../support/documents.js';

const hasError = (diagnostics) => diagnostics.some(({ severity }) => severity === 'error');

test.each([
  ['[1, 2,]', '[1, 2]'],
  ['{a: True, b: None}', '{a: true, b: null}'],
  ['[0x1F, +1, .5, 5., 0xFFFFFFFFFFFFFFFF]', '[31, 1, 0.5, 5.0, 18446744073709551615]'],
  ['{“a”: ‘b’}', `{"a": 'b'}`],
  ['[1,\u00a02]', '[1, 2]'],
  ['{content-type: 1}', '{"content-type": 1}'],
  ["{'a': (1, 2)}", "{'a': [1, 2]}"],
])('%j has a safe repair', (text, repaired) => {
  expect(repair(text)).toMatchObject({ text: repaired, remaining: [] });
});

test.each([
  ['[1, /* two */ 2]', '[1,  2]'],
  ['[1 2]', '[1, 2]'],
  ["['\\x41\\v\\0', 'a\\\nb']", "['\\u0041\\u000b\\u0000', 'ab']"],
  ['{"a": "x,\n "b": 2}', '{"a": "x",\n "b": 2}'],
  ['{"a": [1, {"b": "cut', '{"a": [1, {"b": "cut"}]}'],
  ['[NaN, -Infinity]', '[null, null]'],
  ['Here it is:\n```json\n{"id": 12345678901234567890}\n```\nAnything else?', '{"id": 12345678901234567890}\n'],
])('%j is repaired only when guessing is allowed', (text, repaired) => {
  expect(repair(text)).toMatchObject({ text, fixed: [], remaining: validate(text) });
  expect(repair(text, { unsafe: true })).toMatchObject({ text: repaired, remaining: [] });
});

test("as JSON, Struple's own keys and quotes are respelled; as JSONC, comments stay", () => {
  expect(repair(`a: 'say "hi"', b: 1.50`, { dialect: 'json' }).text).toBe('{"a": "say \\"hi\\"", "b": 1.50}');
  expect(repair('{a: 1, // why\n}', { dialect: 'jsonc' }).text).toBe('{"a": 1, // why\n}');
});

test('a merge conflict is left to the person', () => {
  const text = '[\n<<<<<<< HEAD\n1,\n=======\n2,\n>>>>>>> main\n3]';
  expect(repair(text, { unsafe: true })).toMatchObject({ text, fixed: [], remaining: [{ line: 2 }] });
});

test('maxDiagnostics does not stop it', () => {
  const { text, fixed } = repair(`[${'True,'.repeat(5000)}]`, { maxDiagnostics: 1 });
  expect([text, fixed.length]).toEqual([`[${Array(5000).fill(true)}]`, 5001]);
});

test('valid text is returned untouched', () => {
  forSeeds(1000, (random) => {
    const { text } = randomDocument(random);
    expect(repair(text, { unsafe: true })).toMatchObject({ text, fixed: [] });
  });
});

test('a safe repair of a respelled document gives its value, by the edits that validate lists', () => {
  const kinds = SLIP_KINDS.filter(({ isSafe }) => isSafe);
  forSeeds(1000, (random) => {
    const { text, dialect, value } = damagedDocument(random, kinds);
    const repaired = repair(text, { dialect }).text;
    expect(isDeepStrictEqual(parse(repaired, { dialect }), value), text).toBe(true);
    const edits = validate(text, { dialect }).flatMap(({ fix }) => fix?.edits ?? []);
    expect(
      applyEdits(
        text,
        edits.sort((one, other) => one.offset - other.offset),
      ),
    ).toBe(repaired);
  });
});

test.each([false, true])(
  'repairing twice changes nothing more, and remaining tells the truth; unsafe: %s',
  (unsafe) => {
    forSeeds(2000, (random) => {
      const { text: slipped, dialect } = damagedDocument(random);
      const text = random(2)
        ? slipped
        : mutate(mutate(Buffer.from(randomDocument(random).text), random), random).toString();
      const once = repair(text, { dialect, unsafe });
      expect(repair(once.text, { dialect, unsafe }).text, text).toBe(once.text);
      expect(hasError(once.remaining), text).toBe(hasError(validate(once.text, { dialect })));
    });
  },
);
