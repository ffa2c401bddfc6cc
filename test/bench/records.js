import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { select, selectSync, stringify } from 'struple';
import { chunksOf, race } from './measure.js';
import { valuesOf } from './streaming.js';
import { ratioTable, speedsAgainst } from './tables.js';

/** One field of each record. The baseline reads the NDJSON in every row, as JSON.parse cannot read Struple. */
export function fields({ kinds }) {
  return ratioTable('Against decoding, splitting and JSON.parse', kinds, async ({ records, lines, field }) => {
    const [outer, inner] = field;
    const expected = records.map((record) => record[outer][inner]);
    const split = () => {
      const values = [];
      for (const line of lines.toString().split('\n')) if (line) values.push(JSON.parse(line)[outer][inner]);
      return values;
    };
    const taking = (chunks, path, options) => {
      const run = () => {
        const values = [];
        for (const { value } of selectSync(chunks, path, options)) values.push(value);
        return values;
      };
      return [run, expected];
    };
    const [sequence, array] = [lines, Buffer.from(stringify({ rows: records }))].map((bytes) => chunksOf(bytes));
    const path = field.join('.');
    const milliseconds = await race({
      split: [split, expected],
      'Trusted, NDJSON': taking(sequence, path, { multiple: true, trusted: true }),
      'Trusted, NDJSON that cannot be read again': taking(new Set(sequence), path, { multiple: true, trusted: true }),
      'Trusted, Struple array': taking(array, `rows[*].${path}`, { trusted: true }),
      'Strict, NDJSON': taking(sequence, path, { multiple: true }),
      'Strict, Struple array': taking(array, `rows[*].${path}`, {}),
      'Strict, NDJSON, no WebAssembly': taking(sequence, path, { multiple: true, simd: false }),
    });
    return speedsAgainst('split', milliseconds);
  });
}

/** Every record whole, from a Node stream. */
export function records({ kinds }) {
  return ratioTable('Against readline and JSON.parse', kinds, async ({ records, lines }) => {
    const chunks = chunksOf(lines);
    const byLine = async () => {
      const values = [];
      const reader = createInterface({ input: Readable.from(chunks) });
      await once(
        reader.on('line', (line) => values.push(JSON.parse(line))),
        'close',
      );
      return values;
    };
    const rounded = lines
      .toString()
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const milliseconds = await race({
      readline: [byLine, rounded],
      'Strict `select`': [() => valuesOf(select(Readable.from(chunks), '$', { multiple: true })), records],
    });
    return speedsAgainst('readline', milliseconds);
  });
}
