import { expect, test } from 'vitest';
import { chunked } from '../../conformance/random.js';
import { ParseError, reformat, selectSync } from '../../src/core.js';
import { forSeeds, thrown } from '../support/checks.js';
import { pick } from '../support/documents.js';
import { damaged, randomPath, randomSequence, SEEDS, selected } from '../support/streams.js';

const NAMES = ['a', 't', 'id', 'größe', '𝑥', "it's", '', '"', '\\', '\0', 'a:', 'null', 'k'.repeat(60), '$'];

function pathOfNames(random, base) {
  const step = () => pick(random, [`[${JSON.stringify(pick(random, NAMES))}]`, `['a','t','b']`, '[*]', '[1]']);
  return base + Array.from({ length: 1 + random(3) }, step).join('');
}

test('on valid input, in every spelling and chunk size, trusted gives what strict gives', () => {
  const totals = { bytes: 0, taken: 0, matches: 0 };
  forSeeds(SEEDS * 2, (random) => {
    const { text, base, multiple } = randomSequence(random, random(3) === 0);
    const bytes = Buffer.from(text);
    const size = pick(random, [1, 63, 700, 4000, 4000, 65536, 65536]);
    const chunks = () => (size === 700 ? [text] : chunked(bytes, () => size));
    const path = random(3) ? pathOfNames(random, base) : randomPath(random, base);
    const options = { multiple, maxDepth: pick(random, [undefined, undefined, undefined, 5]) };
    const strict = selected(chunks(), path, { ...options, simd: false }).result;
    const { result, taken } = selected(chunks(), path, { ...options, trusted: true });
    expect(result, path).toEqual(strict);
    totals.matches += strict.results.length;
    if (size < 700 || strict.error) return;
    totals.bytes += bytes.length;
    totals.taken += taken;
  });
  expect(totals.matches).toBeGreaterThan(SEEDS * 10);
  expect(totals.taken / totals.bytes).toBeGreaterThan(0.85);
});

test('a path of several names finds the same in nested objects whose keys are spelled in every way', () => {
  let matches = 0;
  forSeeds(SEEDS, (random) => {
    const space = () => pick(random, ['', '', ' ', '\r\n']);
    const key = () => pick(random, ['a', '"a"', "'a'", '"\\u0061"', 'b', '"b"', 'ba', '"\\"a"', '"a_y"', 'a_y']);
    const member = (depth) => `${space()}${key()}${space()}:${space()}${value(depth - 1)}`;
    const object = (depth) => `{${Array.from({ length: random(4) }, () => member(depth))}}`;
    const value = (depth) => {
      const kind = random(depth > 0 ? 6 : 1);
      if (kind === 0) return pick(random, ['1', '"a:{"', "'\\'a\\':'", 'null', '^YyyA']);
      return kind === 1 ? `[${value(depth - 1)}]` : object(depth);
    };
    const chunks = [Buffer.from(Array.from({ length: 40 }, () => object(4)).join('\n'))];
    const path = Array.from({ length: 2 + random(3) }, () =>
      pick(random, ['.a', '.a', '.b', '.a_y', '[*]', '[*]', '[?@.b]']),
    ).join('');
    const strict = selected(chunks, `$${path}`, { multiple: true, simd: false }).result;
    const { result, taken } = selected(chunks, `$${path}`, { multiple: true, trusted: true });
    expect([result, taken], path).toEqual([strict, chunks[0].length]);
    matches += strict.results.length;
  });
  expect(matches).toBeGreaterThan(SEEDS * 2);
});

test.each([
  ['a', ['a', '"a"', "'a'", '"\\u0061"', 'a ', '"a"\n']],
  ['né', ['né', '"né"', '"n\\u00E9"', '"\\u006e\\u00e9"']],
  ['x\n', ['"x\\n"', '"x\n"', '"x\r\n"', '"x\r"', '"x\\u000A"']],
  ["b'", [`"b'"`, `'b\\''`]],
  ['c/\\', ['"c/\\\\"', '"c\\/\\\\"', '"c/\\u005c"']],
])('the key %j is found in each of its spellings, and a longer key is not', (name, spellings) => {
  for (const key of spellings) {
    const decoy = JSON.stringify(`,"${name}`);
    const text = `{${decoy}: 0, o: {${key}: 0}, s: ${JSON.stringify(`${key}:0`)}, ${key}: 1}\n`.repeat(30);
    const values = Array.from(selectSync(text, [name], { multiple: true, trusted: true }), ({ value }) => value);
    expect(values, key).toEqual(Array(30).fill(1));
  }
});

test('trusted input is not validated where nothing can match', () => {
  const text = '{skipped: [1 2, tru], other: oops, a: 1}\n'.repeat(50);
  const { result, taken } = selected([Buffer.from(text)], 'a', { multiple: true, trusted: true });
  expect([result.results.length, result.error, taken]).toEqual([50, undefined, text.length - 1]);
});

test('on damaged input, trusted reading ends, gives no more matches than it has bytes, and throws only a ParseError', () => {
  let errors = 0;
  forSeeds(SEEDS * 3, (random) => {
    const { text, base, multiple } = randomSequence(random, random(3) === 0);
    let bytes = Buffer.from(text);
    for (let count = 1 + random(6); count > 0 && bytes.length > 0; count--) bytes = damaged(random, bytes);
    const path = random(2) ? pathOfNames(random, base) : randomPath(random, base);
    const where = multiple ? pick(random, [undefined, "@.a > 'b' || @.t < 3", '!@.id']) : undefined;
    const options = { multiple, where, trusted: true };
    const size = pick(random, [300, 65536]);
    // Anything but a ParseError is thrown on.
    const { results, error } = selected(
      chunked(bytes, () => size),
      path,
      options,
    ).result;
    expect(results.length).toBeLessThanOrEqual(bytes.length);
    if (error) errors++;
    try {
      reformat(bytes, options);
    } catch (failure) {
      expect(failure).toBeInstanceOf(ParseError);
    }
  });
  expect(errors).toBeGreaterThan(SEEDS);
});

test('trusted input that is cut off is an error', () => {
  forSeeds(SEEDS, (random) => {
    const { text, base, multiple } = randomSequence(random, false);
    const bytes = Buffer.from(text).subarray(0, 1 + random(text.trimEnd().length - 1));
    const path = pathOfNames(random, base);
    // A sequence may be cut between two records, and is then whole.
    const isWhole = !selected([bytes], path, { multiple, simd: false }).result.error;
    const read = () => [...selectSync(bytes, path, { multiple, trusted: true })];
    if (isWhole) expect(multiple).toBe(true);
    else expect(thrown(read)).toBeInstanceOf(ParseError);
  });
});

test('a trusted error has the same place whether lines are counted on the way, or only once it is met', () => {
  let errors = 0;
  forSeeds(SEEDS, (random) => {
    const { text, base, multiple } = randomSequence(random, false);
    const padding = ' \r\n\n\r'.repeat(random(3000));
    const whole = Buffer.from(pick(random, ['', '\ufeff']) + padding + text, pick(random, ['utf8', 'utf8', 'utf16le']));
    const bytes = whole.subarray(0, whole.length - 1 - random(text.length));
    const size = pick(random, [61, 1000, 5000]);
    const chunks = Array.from({ length: bytes.length / size + 1 }, (_, at) =>
      bytes.subarray(at * size).subarray(0, size),
    );
    const path = pathOfNames(random, base);
    const [deferred, counted] = [chunks, chunks.values()].map((source) => {
      try {
        return [...selectSync(source, path, { multiple, trusted: true })].length;
      } catch (error) {
        return error.diagnostics;
      }
    });
    expect(deferred).toEqual(counted);
    if (counted[0]?.offset > 3000) errors++;
  });
  expect(errors).toBeGreaterThan(SEEDS / 3);
});
