import { expect, onTestFinished, test, vi } from 'vitest';
import { ChunkDecoder } from '../../src/bytes/chunk-decoder.js';
import { readerSettings } from '../../src/bytes/settings.js';
import { RecordSplitter } from '../../src/records/splitter.js';
import { RecordValidator } from '../../src/records/validator.js';
import { selectSync } from '../../src/select/select.js';
import { Places } from '../../src/text/places.js';
import { forSeeds, valuesOf } from '../support/checks.js';
import { pick } from '../support/documents.js';

/** The values that pass, and `line:column code` for the first finding of each report. */
function sift(input, { size = Infinity, isOpen = false, onPart = (_part) => {}, ...more } = {}) {
  const bytes = Buffer.from(input);
  const decoder = new ChunkDecoder(undefined);
  const splitter = new RecordSplitter({ ...readerSettings({ multiple: true }), ...more }, decoder);
  const result = { values: [], reports: [] };
  let fed = 0;
  for (let part = splitter.next(); part !== null; part = splitter.next()) {
    if (part) onPart(part);
    if (part?.kind === 'good') result.values.push(...valuesOf(selectSync(part.bytes.slice(), '$', { multiple: true })));
    else if (part?.findings) {
      const { line, column, code } = part.findings[0].diagnostic;
      result.reports.push(`${line}:${column} ${code}`);
    } else if (part) continue;
    else if (fed < bytes.length) {
      decoder.push(bytes.subarray(fed, fed + size));
      fed += size;
    } else if (isOpen) break;
    else decoder.finish();
  }
  return result;
}

const [one, two, three] = [{ a: 1 }, { a: 2 }, { a: 3 }];

test.each([
  ['{"a":1}\n{"a":25\n{"a":3}\n', [one, three], ['2:8 unexpected-end']],
  ['{"a":1}\r\n{"a":"x\r\n{"a":3}', [one, three], ['2:6 unclosed-string']],
  ['{"a":1}\r404 not found\r{"a":3}\r', [one, three], ['2:5 bare-value']],
  ['{"a":1}{"a":2,}{"a":3}', [one, three], ['1:14 trailing-comma']],
  ['{"a":1},\n{"a":2}', [two], ['1:8 trailing-content']],
  ['{\n  "a": 1,\n}\n{\n  "a": 2\n}\n', [two], ['2:9 trailing-comma']],
  ['{"a":\n{\n"a":2\n}\n{"a":3}', [two, three], ['1:6 unexpected-end']],
  ['\x1e{"a":1}\n\x1e{"a":\x1e{"a":3}\n', [one, three], ['2:7 unexpected-end']],
  ['\ufeff{"a":1}\n\ufeff{"a":2}\n\ufeff', [one, two], []],
  [Buffer.from('{\n  "a": "\xe9",\n  "b": 1\n}\n{"a":2}', 'latin1'), [two], ['2:9 invalid-encoding']],
  ['1\n\0\0\n\n2', [1, 2], ['2:1 unexpected-character']],
  [' \n', [], []],
  [
    '{"a":1}\n\0\0\0{"a":2}\n\0{\n"a":3\n}',
    [one, two, three],
    ['2:1 unexpected-character', '3:1 unexpected-character'],
  ],
  ['{"a":1}\0\0{"a":2}\n{"a":3}\0', [one, two, three], ['1:8 unexpected-character', '2:8 unexpected-character']],
  ['{"a":\0\0{"a":2}\n', [two], ['1:6 unexpected-character']],
  // The zeros may stand where more digits stood, and the rest of a record is no record.
  ['1\n\0\x0025\n[1,\0\0{"a":2}]\n', [1], ['2:1 unexpected-character', '3:4 unexpected-character']],
  ['\x1e12\x1e13\n\x1e14 \x1e"a"\x1etrue\x1e1.5', [13, 14, 'a', true], ['1:2 unexpected-end', '2:15 unexpected-end']],
  ['12\n13', [12, 13], []],
])('%j is sifted alike at any chunking', (input, values, reports) => {
  for (const size of [1, 2, 3, 7, Infinity]) expect(sift(input, { size })).toEqual({ values, reports });
});

test('a good record comes out before any more input', () => {
  expect(sift('{"a":1}\n', { isOpen: true }).values).toEqual([one]);
  expect(sift('{"a":1}\n{"a":2} {"a":3', { isOpen: true, size: 3 }).values).toEqual([one, two]);
  expect(sift('oops\n{"a":1,}\n{"a":"x\n{"a":2}\r', { isOpen: true }).values).toEqual([two]);
});

test('a record that is too long to hold is reported, and the next is read', () => {
  const long = 'x'.repeat(50);
  const input = `{"a":1}\n"${long}"\n[\n  "${long}",\n  1\n]\n{"a":2}`;
  for (const size of [1, 16, Infinity]) {
    expect(sift(input, { size, maxRecordLength: 20 })).toEqual({
      values: [one, two],
      reports: ['2:1 max-length', '3:1 max-length'],
    });
  }
});

test('no good line is lost among lines that are cut off anywhere', () => {
  forSeeds(200, (random) => {
    const expected = { values: [], lines: [] };
    const lines = Array.from({ length: 12 }, (_, index) => {
      const value = { id: index, text: pick(random, ["it's", 'é "[', '}']), list: [{ n: 25 }, []] };
      const text = JSON.stringify(value);
      const isGood = random(2) === 0;
      if (isGood) expected.values.push(value);
      else expected.lines.push(index + 1);
      return isGood ? text : text.slice(0, 1 + random(text.length - 1));
    });
    const { values, reports } = sift(lines.join(pick(random, ['\n', '\r\n'])), { size: 1 + random(200) });
    expect({ values, lines: reports.map((report) => Number.parseInt(report, 10)) }).toEqual(expected);
  });
});

test('lines that each open a record are not read again and again', () => {
  expect(sift('[\n'.repeat(30_000), { maxDepth: Infinity }).reports).toHaveLength(30_000);
});

test.each([
  [{ maxContainers: 3 }, '[[],\n[]]\n[[],\n[]]\n[[],[]][[],[]]', []],
  [{ maxContainers: 2 }, '[[],\n[]]\n[[]]\n[[],\n[]]\n', ['2:1 max-containers', '5:1 max-containers']],
  [{ maxDepth: 1 }, '[1,\n[2],\n3]\n[4]', ['2:1 max-depth']],
  [{ maxIntegerDigits: 2 }, '[1,\n234,\n5]\n[6]', ['2:1 max-integer-digits']],
  [{ refuseDuplicates: true }, '{"a":1,\n"a":2}\n{"a":1}', ['2:1 duplicate-key']],
])('%j holds for each record of %j, and causes no syntax error', (limits, input, reports) => {
  for (const size of [1, Infinity]) expect(sift(input, { size, ...limits }).reports).toEqual(reports);
});

test('the parts are the whole input, and each knows its place', () => {
  const pieces = ['{"é":1}', '[1,\n 2]', '{"a":', '{a:1,}', 'a: 1', '"x"', 'no', '\0\0', '[[[]]]', '}'];
  const gaps = ['\n', '\n', '\r\n', '\r', '', ' ', '\n\x1e', '\n\ufeff', '\n\n  '];
  forSeeds(500, (random) => {
    const input = `[]\n${Array.from({ length: 10 }, () => pick(random, pieces) + pick(random, gaps)).join('')}`;
    const places = new Places(input);
    let joined = '';
    const onPart = ({ kind, bytes, text, origin }) => {
      if (kind !== 'warnings' && kind !== 'gap') expect(origin).toEqual(places.at(joined.length));
      joined += bytes ? Buffer.from(bytes).toString() : (text ?? '');
    };
    const settings = { maxDepth: 2, expectations: { json: random(2) === 0, oneRecordALine: true } };
    const result = sift(input, { ...settings, size: 1 + random(40), onPart });
    expect(joined).toBe(input);
    expect(result).toEqual(sift(input, { ...settings, simd: false }));
  });
});

test('valid lines stay in the kernel, wherever the chunks cut them', () => {
  const validating = vi.spyOn(RecordValidator.prototype, 'validate');
  onTestFinished(() => validating.mockRestore());
  const line = `${JSON.stringify({ text: 'é'.repeat(2500), list: [{}, {}] })}\n`;
  for (const size of [1000, 65_536, Infinity]) {
    const { values } = sift(line.repeat(100), { size, expectations: { json: true, oneRecordALine: true } });
    expect(values).toHaveLength(100);
  }
  expect(validating).not.toHaveBeenCalled();
});
