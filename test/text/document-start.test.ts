import { describe, expect, test } from 'vitest';
import { DocumentFinder, findDocumentStart } from '../../src/text/document-start.js';

/** `@` marks where the document starts, and a reply without it has none. */
const REPLIES = [
  '@{"a": 1}',
  '\uFEFF@[1]',
  'Answer: @{"a": 5}',
  '**Answer:** @{"a": 5}',
  'Voilà 😀\r\n  @[1]',
  'Sure!\n```json\n@{"a": 1}\n```',
  'Sure! ```json5 @{a: 1}```',
  '````@[1]````',
  '<think>Draft:\n```json\n{"a": 1}\n```\n</think>@{"a": 2}',
  '<thinking>\n[1] < [2]</thinking>\nSo: @[2]',
  'Use {braces} as in [1], like this: @{"a": 1}',
  'In the range [0, 1) there is one\n@{"a": 1}',
  'It is {"a": {"b": 1}}, or rather: @{"a": 2}',
  'See the note [1] for details.',
  'It is {"a": {"b": 1}}',
  'It is [\n{"a": 1},\n{"a": 2}\n]',
  'It is {\n"a": {\n"b": 1\n},\n"c": [1]\n}',
  '<think>\n{"a": 1}',
  '* [x] done',
  '',
];

describe.each(REPLIES)('%j', (marked) => {
  const reply = marked.replace('@', '');

  test('as text', () => expect(findDocumentStart(reply)).toBe(marked.indexOf('@')));

  test('as bytes', () => {
    const encode = (text) => new TextEncoder().encode(text.replace('\uFEFF', ''));
    const finder = new DocumentFinder();
    expect(encode(reply).findIndex((byte) => finder.isStart(byte))).toBe(encode(marked).indexOf(0x40));
  });
});

test('finds a second document from the end of the first', () => {
  const reply = '```json\n{"a": 1}\n```\nCorrected:\n```json\n{"a": 2}\n```';
  expect(findDocumentStart(reply, reply.indexOf('}') + 1)).toBe(reply.lastIndexOf('{'));
  expect(findDocumentStart(reply, reply.lastIndexOf('}') + 1)).toBe(-1);
  expect(findDocumentStart('{} {}', 2)).toBe(3);
});
