import { expect, test } from 'vitest';
import { stringify, Writer } from '../../src/core.js';
import { forSeeds, thrown } from '../support/checks.js';
import { pick, randomDocument } from '../support/documents.js';

const OPTIONS = {
  dialect: ['struple', 'json'],
  indent: [0, 2, '\t'],
  quote: ['single', 'double'],
  binary: ['base64', 'omit'],
  fragment: [false, true],
  braces: ['same-line', 'own-line'],
  integers: ['auto', 'bigint'],
  nonFinite: ['error', 'null'],
  replacer: [undefined, (_key, value) => (typeof value === 'string' ? value.length : value)],
};

function writeInPieces(writer, value, random) {
  if (typeof value !== 'object' || value === null || value instanceof Uint8Array || random(4) === 0) {
    writer.value(value);
  } else if (Array.isArray(value)) {
    writer.beginArray();
    for (const element of value) writeInPieces(writer, element, random);
    writer.endArray();
  } else {
    writer.beginObject();
    for (const [key, member] of Object.entries(value)) writeInPieces(writer.key(key), member, random);
    writer.endObject();
  }
}

test('a Writer equals stringify under every option', () => {
  forSeeds(3000, (random) => {
    const options = Object.fromEntries(Object.entries(OPTIONS).map(([name, values]) => [name, pick(random, values)]));
    const members = [randomDocument(random).value, options.nonFinite === 'null' ? NaN : undefined];
    const value = random(2) ? members : { first: members[0], second: members[1] };
    let text = '';
    const writer = new Writer((piece) => (text += piece), options);
    writeInPieces(writer, value, random);
    writer.end();
    expect(text, JSON.stringify(options)).toBe(stringify(value, options));
  });
});

test.each([
  ['a value with no key', (writer) => writer.beginObject().value(1)],
  ['a key in an array', (writer) => writer.beginArray().key('a')],
  ['two keys', (writer) => writer.beginObject().key('a').key('b')],
  ['a key with no value', (writer) => writer.beginObject().key('a').endObject()],
  ['the wrong bracket', (writer) => writer.beginArray().endObject()],
  ['two documents', (writer) => writer.value(1).value(2)],
  ['an early end', (writer) => writer.beginArray().end()],
  ['no document', (writer) => writer.end()],
])('a Writer refuses %s', (_mistake, misuse) => {
  expect(thrown(() => misuse(new Writer(() => {}))).code).toBe('invalid-sequence');
});

test('an error names the path from the root, and nothing can follow half a value', () => {
  const writer = new Writer(() => {}).beginObject().key('rows').beginArray().value(0);
  expect(thrown(() => writer.value({ a: 1, b: NaN })).path).toEqual(['rows', 1, 'b']);
  expect(() => writer.endArray()).toThrow('failed halfway');
});

test('text goes to the sink as it is made', () => {
  const pieces = [];
  const writer = new Writer((piece) => pieces.push(piece)).beginArray().value(Array(100_000).fill('abc'));
  expect(Math.max(...pieces.map((piece) => piece.length))).toBeLessThan(65_536);
  expect(pieces.join('').length).toBeGreaterThan(500_000);
  writer.flush();
  expect(pieces.join('')).toHaveLength(600_002);
});

test('a list of keys applies to members written by value()', () => {
  const pieces = [];
  new Writer((piece) => pieces.push(piece), { replacer: ['a'] })
    .beginObject()
    .key('b')
    .value(1)
    .key('a')
    .value(2)
    .endObject();
  expect(pieces).toEqual(['{a:2}']);
});
