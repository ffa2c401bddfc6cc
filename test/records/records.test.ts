import { expect, test } from 'vitest';
import { ChunkDecoder } from '../../src/bytes/chunk-decoder.js';
import { readerSettings } from '../../src/bytes/settings.js';
import { RecordSplitter } from '../../src/records/splitter.js';
import { selectSync } from '../../src/stream/select.js';
import { forSeeds, valuesOf } from '../support/checks.js';
import { pick } from '../support/documents.js';

/** The values that pass, and `line:column code` for the first finding of each report. */
function sift(input, { size = Infinity, isOpen = false, ...more } = {}) {
  const bytes = Buffer.from(input);
  const decoder = new ChunkDecoder(undefined);
  const splitter = new RecordSplitter({ ...readerSettings({ multiple: true }), ...more }, decoder);
  const result = { values: [], reports: [] };
  let fed = 0;
  for (let sifted = splitter.next(); sifted !== null; sifted = splitter.next()) {
    if (sifted?.bytes) result.values.push(...valuesOf(selectSync(sifted.bytes.slice(), '$', { multiple: true })));
    else if (sifted) {
      const { line, column, code } = sifted.findings[0].diagnostic;
      result.reports.push(`${line}:${column} ${code}`);
    } else if (fed < bytes.length) {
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
])('%j is sifted alike at any chunking', (input, values, reports) => {
  for (const size of [1, 2, 3, 7, Infinity]) expect(sift(input, { size })).toEqual({ values, reports });
});

test('a good record comes out before any more input', () => {
  expect(sift('{"a":1}\n', { isOpen: true }).values).toEqual([one]);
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
