// The kernel only speeds things up, so all that a caller sees must be the same without it.
import { expect, test } from 'vitest';
import { chunked } from '../../conformance/random.js';
import { readerSettings } from '../../src/bytes/settings.js';
import { Step, Tokenizer } from '../../src/bytes/tokenizer.js';
import { parse, reformat, selectSync } from '../../src/core.js';
import { MatchWriter } from '../../src/rewrite/match-writer.js';
import { Selection } from '../../src/select/selection.js';
import { writeSettings } from '../../src/write/settings.js';
import { forSeeds, valuesOf } from '../support/checks.js';
import { pick } from '../support/documents.js';
import { outcome, randomCase, randomPath, randomSequence, SEEDS, selected } from '../support/streams.js';

test.each([
  ['whole', true],
  ['damaged', false],
])('on %s input, the kernel changes no match, path, error or place', (_kind, isWhole) => {
  const totals = { bytes: 0, taken: 0, matches: 0, errors: 0 };
  forSeeds(SEEDS, (random) => {
    const { bytes, base, options, chunks } = randomCase(random, isWhole);
    const path = randomPath(random, base);
    const where = options.multiple ? pick(random, [undefined, undefined, '@.a', '@.t > 0 || @[0]']) : undefined;
    const product = pick(random, ['values', 'values', 'spans']);
    const run = (simd) => {
      const { result, taken } = selected(chunks(), path, { ...options, where, simd }, product);
      totals.taken += taken;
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

test.each([{}, { trusted: true }, { integers: 'bigint' }])('short values are built exactly, with %j', (options) => {
  const numbers = ['0', '7', '-7', '-0', '1.5', '1e3', '1000', '9999999', '10203040', '99999999', '100000000'];
  const texts = ['a', 'é', '東', '🙂', '\ufeff', '\\n', '\r\n', '\t', "'"].flatMap((piece) =>
    Array.from({ length: 34 }, (_, length) => `"${'x'.repeat(length)}${piece}"`),
  );
  const text = `[${[...numbers, '""', "'a'", 'null', '[]', '^AQ==', ...texts, ...numbers].map((one) => `{a:${one}}`)}]`;
  const expected = parse(text, options).map(({ a }) => a);
  expect(valuesOf(selectSync(Buffer.from(text), '[*].a', options))).toEqual(expected);
});

test('the kernel changes no verdict on an array of numbers', () => {
  const parts = ['1', '-2.5', '0', '3e2', ',', ',', ',', ']', '}', '[', ' ', '01', '1.', '-', '1e999', '"a"', ':'];
  let errors = 0;
  forSeeds(3000, (random) => {
    const inside = Array.from({ length: random(4) }, () => pick(random, parts)).join('');
    const chunks = [Buffer.from(`[${'[1,2],'.repeat(50)}[[1${inside}]],[3]]`)];
    const [path, maxDepth] = [pick(random, ['[-1]', '[*][0]', '[50][0][1]']), 2 + random(9)];
    const [without, withKernel] = [false, true].map((simd) => selected(chunks, path, { simd, maxDepth }, 'values'));
    expect(withKernel.result, inside).toEqual(without.result);
    if (without.result.error) errors++;
  });
  expect(errors).toBeGreaterThan(1000);
  expect(errors).toBeLessThan(2500);
});

/** The output, the number of matches, and how many bytes went through the formatter token by token. */
function written(chunks, path, options, layout, writing) {
  const writer = new MatchWriter(path, readerSettings(options), writeSettings(layout), writing);
  const { formatter } = writer;
  const write = formatter.write.bind(formatter);
  let formatted = 0;
  formatter.write = (bytes, start, end) => {
    const stop = write(bytes, start, end);
    formatted += stop - start;
    return stop;
  };
  const { error } = outcome(writer.tokenizer, chunks, () => ({ batch: 0, end: null })[writer.run()]);
  return { result: [Buffer.from(formatter.take()).toString('latin1'), writer.count, error], formatted };
}

test('the kernel changes no byte that is written for the matches', () => {
  const formatted = { true: 0, false: 0 };
  const layouts = [{ dialect: 'json' }, { dialect: 'json' }, {}, { quote: 'double' }, { dialect: 'json', indent: 2 }];
  forSeeds(SEEDS, (random) => {
    const { base, options, chunks } = randomCase(random, true);
    const path = pick(random, ['$', base, `${base}.*`, `${base}..*`, `${base}[?@.a].*`]);
    const layout = pick(random, layouts);
    const writing = pick(random, [{ joining: 'array' }, {}, {}, { raw: 'bytes' }, { onlyCounts: true }]);
    const [without, withKernel] = [false, true].map((simd) => {
      const run = written(chunks(), path, { ...options, simd }, layout, { joining: 'lines', ...writing });
      formatted[simd] += run.formatted;
      return run.result;
    });
    expect(withKernel, path).toEqual(without);
  });
  expect(formatted.true).toBeLessThan(formatted.false * 0.95);
});

test('the kernel knows many matches to be compact JSON, which can be copied', () => {
  let copied = 0;
  forSeeds(SEEDS, (random) => {
    const { base, options, chunks } = randomCase(random, true);
    const path = base + pick(random, ['', '.*', '..*']);
    const selection = new Selection(path, readerSettings(options), { product: 'pieces' });
    outcome(selection.tokenizer, chunks(), () => {
      const match = selection.next();
      if (match?.isCompactJson) copied++;
      return match && 0;
    });
  });
  expect(copied).toBeGreaterThan(SEEDS * 10);
});

test('the compact items of one large container are copied, and the others are respelled', () => {
  const rows = Array.from({ length: 60_000 }, (_, id) => `{"id":${id},"name":"${id % 999 ? 'é' : '\\u00e9'}"}`);
  for (const text of [`{"rows":[${rows}]}`, `{${rows.map((row, index) => `"k${index}":${row}`)}}`]) {
    const { result, formatted } = written([Buffer.from(text)], '$', {}, { dialect: 'json' }, {});
    expect(Buffer.from(result[0], 'latin1').toString() === JSON.stringify(JSON.parse(text))).toBe(true);
    expect(formatted).toBeLessThan(text.length / 50);
  }
});

test('an item that a full piece cuts off is left to the kernel, and nothing changes', () => {
  forSeeds(8, (random) => {
    const { text, base, multiple } = randomSequence(random, false, 2500);
    const bytes = Buffer.from(random(2) ? text : text.slice(0, -random(40)));
    const [path, options] = [randomPath(random, base), { multiple, trusted: random(2) === 0 }];
    const run = (simd) =>
      selected(
        chunked(bytes, () => 65536),
        path,
        { ...options, simd },
      ).result;
    expect(run(true), path).toEqual(run(false));
    if (bytes.length < Buffer.byteLength(text)) return;
    const convert = (simd) => reformat(bytes, { multiple, dialect: 'json', simd });
    expect(convert(true) === convert(false)).toBe(true);
  });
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
        let step = tokenizer.nextDocumentEdge();
        while (step > Step.End) step = tokenizer.nextDocumentEdge();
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
