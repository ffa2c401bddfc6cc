// The kernel only speeds things up, so all that a caller sees must be the same without it.
import { expect, test } from 'vitest';
import { chunked } from '../../conformance/random.js';
import { readerSettings } from '../../src/bytes/settings.js';
import { Step, Tokenizer } from '../../src/bytes/tokenizer.js';
import { ParseError, reformat } from '../../src/core.js';
import { MatchWriter } from '../../src/stream/match-writer.js';
import { Selection } from '../../src/stream/selection.js';
import { writeSettings } from '../../src/write/settings.js';
import { forSeeds } from '../support/checks.js';
import { pick, randomDocument } from '../support/documents.js';

const SEEDS = Number(process.env.KERNEL_SEEDS ?? 250);
const STEPS = [
  ...['.a', '.a', '.t', '.id', "['größe']", `["it's"]`, "['']", '.__proto__', '.true', "['a','b']"],
  ...['[0]', '[1]', '[70]', '[1:]', '[::2]', '[-1]', '[:-1]', '[*]', '[*]', '.*', '..a', '..id', '..*', '..[0]'],
  ...['[?@.a]', '[?@ > 0]', '[?@.a.b != @.t]', '..[?@.id]'],
];
const DAMAGE = [...'{}[],:"\'\\ \n0-.e^=xé\0\u001e', '\\u12', 'e999', '//', '\ufeff'];
const LIMITS = [
  { maxDepth: 3 },
  { maxLength: 120 },
  { maxIntegerDigits: 20 },
  { maxValueLength: 300 },
  { duplicateKeys: 'error' },
  { duplicateKeys: 'error', maxKeys: 3 },
  { integers: 'bigint' },
  { integers: 'number' },
];

/** Many documents in brackets: as records, as the elements of `rows`, or as the members of `rows`. */
function randomSequence(random, isJson) {
  const items = [];
  // The kernel remembers the keys of earlier items, so in half of the sequences a few shapes come again and again.
  const shapes = pick(random, [3, Infinity]);
  for (const count = 40 + random(120); items.length < count; ) {
    const text = items.length < shapes ? randomDocument(random, isJson).text : pick(random, items);
    if (/^\s*[[{]/.test(text)) items.push(random(3) === 0 ? reformat(text, { dialect: 'json' }) : text);
  }
  const shape = random(4);
  if (shape === 0) return { text: `{"rows": [${items.join()}]}`, base: '$.rows[*]' };
  if (shape === 1) return { text: `[${items.join()}]`, base: pick(random, ['$', '$[*]']) };
  if (shape === 2) return { text: `{${items.map((item, index) => `"k${index}":${item}`).join()}}`, base: '$.*' };
  return { text: items.join(pick(random, ['\n', '\r\n', '', '\n\u001e'])), base: '$', multiple: true };
}

function damaged(random, bytes) {
  const at = random(bytes.length);
  const kind = random(8);
  if (kind === 0) return bytes.subarray(0, at);
  const insert = kind === 1 ? Buffer.of(0x80 + random(0x80)) : Buffer.from(kind === 2 ? '' : pick(random, DAMAGE));
  return Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + (kind <= 4 ? 1 : 0))]);
}

/** Calls `next` until it gives `null`, and feeds the tokenizer whenever it gives nothing. */
function outcome(tokenizer, chunks, next) {
  const source = chunks[Symbol.iterator]();
  const results = [];
  try {
    for (let result = next(); result !== null; result = next()) {
      if (result !== undefined) results.push(result);
      else {
        const { done, value } = source.next();
        if (done) tokenizer.decoder.finish();
        else tokenizer.decoder.push(value);
      }
    }
    return { results };
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    return { results, error: error.diagnostics };
  }
}

function randomCase(random, isWhole) {
  const isJson = random(3) === 0;
  const { text, base, multiple } = randomSequence(random, isJson);
  const bytes = isWhole ? Buffer.from(text) : damaged(random, Buffer.from(text));
  const size = pick(random, isWhole ? [4000, 65536] : [1, 7, 64, 300, 1000, 4000, 65536]);
  const limits = isWhole ? {} : pick(random, [{}, pick(random, LIMITS)]);
  const options = { multiple, dialect: isJson ? 'json' : 'struple', trusted: random(2) === 0, ...limits };
  return { bytes, base, options, chunks: () => chunked(bytes, () => size) };
}

test.each([
  ['whole', true],
  ['damaged', false],
])('on %s input, the kernel changes no match, path, error or place', (_kind, isWhole) => {
  const totals = { bytes: 0, taken: 0, matches: 0, errors: 0 };
  forSeeds(SEEDS, (random) => {
    const { bytes, base, options, chunks } = randomCase(random, isWhole);
    const path = base + Array.from({ length: random(3) }, () => pick(random, STEPS)).join('');
    const where = options.multiple ? pick(random, [undefined, undefined, '@.a', '@.t > 0 || @[0]']) : undefined;
    const product = pick(random, ['values', 'values', 'spans']);
    const run = (simd) => {
      const selection = new Selection(path, readerSettings({ ...options, simd }), product, where);
      const result = outcome(selection.tokenizer, chunks(), () => {
        const found = selection.takeBuilt() ?? selection.next();
        if (!found) return found;
        return product === 'values' ? [found.path, found.value] : found.bytes.slice(found.start, found.end).join();
      });
      totals.taken += selection.tokenizer.accelerator.taken;
      return result;
    };
    const expected = run(false);
    expect(run(true), `${path} ${JSON.stringify(options)}`).toEqual(expected);
    totals.bytes += bytes.length;
    totals.matches += expected.results.length;
    if (expected.error) totals.errors++;
  });
  expect(totals.matches).toBeGreaterThan(SEEDS * 10);
  if (isWhole) expect([totals.errors, totals.taken / totals.bytes > 0.8]).toEqual([0, true]);
  else expect(totals.errors).toBeGreaterThan(SEEDS / 3);
});

test('the kernel changes no byte of the JSON that is written for the matches', () => {
  let copied = 0;
  forSeeds(SEEDS, (random) => {
    const { base, options, chunks } = randomCase(random, true);
    const path = base + pick(random, ['', '.*', '..*']);
    const joining = pick(random, ['lines', 'array']);
    const run = (simd) => {
      const selection = new Selection(path, readerSettings({ ...options, simd }), 'pieces');
      const choose = (found) => {
        if (found.isCompactJson) copied++;
        return found;
      };
      const matchWriter = new MatchWriter(selection, writeSettings({ dialect: 'json' }), { choose, joining });
      outcome(selection.tokenizer, chunks(), () => ({ batch: 0, more: undefined, end: null })[matchWriter.run()]);
      return Buffer.from(matchWriter.formatter.take()).toString();
    };
    expect(run(true), path).toBe(run(false));
  });
  expect(copied).toBeGreaterThan(SEEDS * 10);
});

test('the kernel changes no verdict or warning of a check', () => {
  let warnings = 0;
  forSeeds(SEEDS, (random) => {
    const { options, chunks } = randomCase(random, random(2) === 0);
    const maxContainers = pick(random, [Infinity, Infinity, 150]);
    const run = (simd) => {
      const duplicates = [];
      const settings = { ...readerSettings({ ...options, trusted: false, simd }), maxContainers };
      const tokenizer = new Tokenizer({ ...settings, onDuplicate: (warning) => duplicates.push(warning) });
      const result = outcome(tokenizer, chunks(), () => {
        let step = tokenizer.next(0);
        while (step > Step.End) step = tokenizer.next(0);
        return step === Step.End ? null : undefined;
      });
      return { ...result, duplicates };
    };
    const expected = run(false);
    expect(run(true)).toEqual(expected);
    warnings += expected.duplicates.length;
  });
  expect(warnings).toBeGreaterThan(SEEDS);
});
