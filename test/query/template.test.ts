import { expect, test } from 'vitest';
import { format } from '../../src/core.js';
import { thrown } from '../support/checks.js';

const document = { name: '<b>{id}</b>', id: 2n ** 64n, tags: ['a', null], 'x}': '$&', data: Uint8Array.of(1) };

test.each([
  ['{name}', '<b>{id}</b>'],
  ['{ id } {tags} {tags[-1]} {data}', "18446744073709551616 ['a',null] null ^AQ=="],
  ["{{{['x}']}}}", '{$&}'],
  ['', ''],
])('%j', (template, text) => {
  expect(format(template, document)).toBe(text);
});

test('a missing path is an error, unless a text is given for it', () => {
  expect(thrown(() => format('{a.b}', document))).toMatchObject({ code: 'missing-path', path: ['a', 'b'] });
  expect(format('[{toString}]', document, { missing: '' })).toBe('[]');
});

test('escape applies to what is put in, and to nothing else', () => {
  expect(format('<p>{name}', document, { escape: (text) => text.replaceAll('<', '&lt;') })).toBe(
    '<p>&lt;b>{id}&lt;/b>',
  );
});

test.each([
  ['a {name', 2],
  ['a } b', 2],
  ['a {}', 2],
  ['a {tags[x]}', 8],
  ['a {tags[*]}', 8],
])('the error for %j points into it', (template, offset) => {
  expect(thrown(() => format(template, document))).toMatchObject({ code: 'invalid-template', offset });
});

test('a value that cannot be written is named by its path', () => {
  expect(thrown(() => format('{a}', { a: { b: NaN } })).path).toEqual(['a', 'b']);
});
