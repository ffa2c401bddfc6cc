import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { SLIP_KINDS } from '../../conformance/slips.js';
import { validate } from '../../src/index.js';
import { forSeeds } from '../support/checks.js';
import { damagedDocument, isExact } from '../support/damaged.js';

const DOCUMENTS = 3000;
const errorsOf = (text, dialect) => validate(text, { dialect }).filter(({ severity }) => severity === 'error');

function shareExact(kinds) {
  let exact = 0;
  forSeeds(DOCUMENTS, (random) => {
    const { text, dialect, slips } = damagedDocument(random, kinds);
    exact += Number(isExact(errorsOf(text, dialect), slips));
  });
  return exact / DOCUMENTS;
}

test('of documents with two to five slips, 98% get exactly their diagnostics', () => {
  expect(shareExact(SLIP_KINDS)).toBeGreaterThanOrEqual(0.98);
});

test('all do where the slips are trailing commas, comments and foreign literals', () => {
  const names = ['trailing comma', 'comment', 'foreign literal'];
  expect(shareExact(SLIP_KINDS.filter(({ name }) => names.includes(name)))).toBe(1);
});

/** Advice that names the very text to write, or says to remove what the diagnostic marks. */
function adviceOf({ message }) {
  if (/: remove (it|the comma)(,|$)/.test(message)) return '';
  const literal =
    /(?:spelling: write|lower case: write|not allowed: write|JSON: write|quotes,(?: as in)?|call holds, as in) ("[^ ].*"|[^ ,"]+)$/;
  return (literal.exec(message) ?? /: write (\S+) instead of/.exec(message) ?? /: write "([,:])"$/.exec(message))?.[1];
}

test('following a piece of advice removes its mistake, and makes no other', () => {
  let followed = 0;
  forSeeds(1000, (random) => {
    const { text, dialect, slips } = damagedDocument(random);
    const errors = errorsOf(text, dialect);
    if (!isExact(errors, slips)) return;
    for (const error of errors) {
      const advice = adviceOf(error);
      // A message marks only the first of several bare words.
      const length = error.code === 'bare-value' ? advice.length - 2 : error.length;
      if (advice === undefined || slips.some(({ kind }) => kind.name === 'lost closing quote')) continue;
      const edited = text.slice(0, error.offset) + advice + text.slice(error.offset + length);
      expect(errorsOf(edited, dialect).length, `${text}\n${error.message}`).toBeLessThan(errors.length);
      followed++;
    }
  });
  expect(followed).toBeGreaterThan(1000);
});

test.each([
  ['ObjectId("0123")', '"0123"'],
  ['two words', '"two words"'],
  ['C:\\temp', '"C:\\\\temp"'],
  ['0x1F', '31'],
  ['+.5', '0.5'],
])('the advice for the value %s is valid', (typed, meant) => {
  const [error, ...others] = validate(`{"a": ${typed}}`);
  expect([adviceOf(error), others]).toEqual([meant, []]);
  expect(validate(`{"a": ${meant}}`)).toEqual([]);
});

test.each([
  ['[{"a":1,},]', ['trailing-comma', 'trailing-comma']],
  ['{"a":{"b":1,},}', ['trailing-comma', 'trailing-comma']],
  ['{"a": ，"b": 1}', ['unexpected-character', 'missing-value']],
])('%s has one diagnostic for each slip', (text, codes) => {
  expect(validate(text).map(({ code }) => code)).toEqual(codes);
});

const CONFLICT = '<<<<<<< HEAD\n"a": 1,\n=======\n"a": 2,\n>>>>>>> main\n';

test.each([
  ['a wide comma', '{"a":"x"，"b":2}', ['U+FF0C']],
  ['a no-break space', '{"a":"x"\u00a0,"b":2}', ['no-break space']],
  ['merge conflicts', `{\n${CONFLICT}"b": 1,\n${CONFLICT.replaceAll('"a"', '"c"')}"d": 1\n}`, ['conflict', 'conflict']],
  ['gzip', gzipSync('{}'), ['gzip']],
  ['a zip archive', Buffer.from('PK\x03\x04\x14\x00\x00\x00'), ['zip archive']],
  ['a web page', '<!DOCTYPE html>\n<html><body>502 {Bad} Gateway</body></html>', ['HTML']],
  ['colour codes', '\x1b[1;39m{\x1b[0m\x1b[34;1m"a"\x1b[0m: \x1b[0;39m1\x1b[0m}', ['colour codes']],
])('the cause is named for %s', (_name, input, causes) => {
  expect(validate(input).map(({ message }) => message)).toEqual(causes.map((cause) => expect.stringContaining(cause)));
});

test('a message is true for two documents, and for JSONC of comments alone', () => {
  expect(validate('{} {}')[0].message).toContain('select');
  expect(validate('// none', { dialect: 'jsonc' })[0].message).toContain('only comments');
});
