// The shapes that the scanners remember outlast a call, and must not change what a later one gives.
import { expect, test } from 'vitest';
import { attempt } from '../../conformance/paths.js';
import { parse, Reader, validate } from '../../src/core.js';
import { parseGenerated } from '../../src/parse/parse-trusted.js';
import { forSeeds, thrown } from '../support/checks.js';
import { pick, randomDocument } from '../support/documents.js';
import { damaged } from '../support/streams.js';

test('a text reads the same after texts that are like it, valid or not, in any dialect', () => {
  forSeeds(400, (random) => {
    const { text, value } = randomDocument(random);
    const like = damaged(random, Buffer.from(text)).toString();
    for (let sights = 0; sights < 3; sights++) {
      for (const earlier of [text, like]) {
        attempt(() => parseGenerated(earlier, 'auto'));
        for (const dialect of ['json', 'struple']) validate(earlier, { dialect });
      }
    }
    expect([parse(text), parseGenerated(text, 'auto')]).toEqual([value, value]);
    const options = { dialect: pick(random, ['json', 'struple']) };
    const read = () => {
      const reader = new Reader(like, options);
      return [reader.parseSubtree(), reader.read()][0];
    };
    expect(attempt(() => parse(like, options)).value, like).toEqual(attempt(read).value);
  });
});

test('a key that Struple has accepted is still refused in JSON', () => {
  for (let sights = 0; sights < 3; sights++) parse('[{abc: 1, "a\tb": 2}, {abc: 1, "a\tb": 2}]');
  expect(thrown(() => parse('[{abc: 1}]', { dialect: 'json' })).code).toBe('not-json');
});

test('__proto__ stays an own key while the table turns over inside its value', () => {
  const many = Array.from({ length: 20_000 }, (_, index) => `{"key${index}":0},{"key${index}":0}`);
  for (let sights = 0; sights < 3; sights++) {
    const value = parse(`{"__proto__":{"rows":[${many}]}}`);
    expect([Object.getPrototypeOf(value), Object.keys(value)]).toEqual([Object.prototype, ['__proto__']]);
  }
});
