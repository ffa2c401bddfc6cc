// The cases are held to their purpose: a right port passes them all, and one with a single wrong rule does not.
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { loadCases } from '../../conformance/cases.js';
import { RULES, readByPort } from './port.js';

const CASES = [...loadCases('valid'), ...loadCases('invalid')].filter(
  ({ text, options }) => text !== undefined && !options,
);

/** By the fields that another implementation must match. */
function failedCases(fault) {
  const passes = ({ text, errors, exactValue }) => {
    try {
      const value = readByPort(text, { ...RULES, ...fault });
      return !errors && isDeepStrictEqual(value, exactValue);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      return errors !== undefined;
    }
  };
  return CASES.filter((one) => !passes({ text: '', errors: undefined, exactValue: undefined, ...one })).map(
    ({ name }) => name,
  );
}

test('a port that follows the specification passes every case', () => {
  expect(CASES.length).toBeGreaterThan(200);
  expect(failedCases({})).toEqual([]);
});

const or = (rule, more) => ({ [rule]: `(?:${RULES[rule]}|${more})` });

test.each([
  ['an emoji for a key', or('identifierStart', '\\p{Emoji_Presentation}')],
  [
    'a digit of another script in an integer',
    { digit: '\\p{Nd}', toInteger: (text) => RULES.toInteger(text.replace('٣', '3')) },
  ],
  ['a form feed for white space', or('space', '\\f')],
  ['U+2028 for white space', or('space', '\\u2028')],
  ['a space and an underscore in an escape', or('escape', 'u[0-9a-fA-F _]{4}')],
  ['the escape for zero', or('escape', '0')],
  ['binary for a key', { keys: [...RULES.keys, 'binary'] }],
  ['a key with combining marks', { identifierPart: '[$_\\p{L}\\p{Nd}]' }],
  ['base64 may end in bits that are not zero', { base64End: '[\\w+/]{2}[AEIMQUYcgkosw048]=?|[\\w+/][AQgw](?:==)?' }],
  [
    'an integer and a float of one size',
    { toFloat: (text) => (/^\d\.0$/.test(text) ? BigInt(text[0]) : Number(text)) },
  ],
  ['an integer and a float of one size', { toInteger: (text) => (text.length < 16 ? Number(text) : BigInt(text)) }],
  ['keys are not normalized or folded', { toKey: (text) => text.normalize() }],
  ['keys of ID_Start that are not XID_Start', { identifierStart: '[_$\\p{XID_Start}]' }],
  ['each keyword is a key', { keys: ['string', 'identifier'] }],
  ['an integer for a key', { keys: [...RULES.keys, 'integer'] }],
  ['a typed form feed', { control: '\\0-\\x08\\x0b\\x0e-\\x1f' }],
  ['two signs of padding after three digits', { base64End: '[A-Za-z0-9+/]{2,3}={0,2}' }],
])('a port with one wrong rule fails the case "%s"', (name, fault) => {
  expect(failedCases(fault)).toContain(name);
});
