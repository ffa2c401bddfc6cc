import jsonc from 'jsonc-parser';
import { edit } from 'struple/core';
import { record } from './corpus.js';
import { flat, race } from './measure.js';
import { ratioTable, speedsAgainst } from './tables.js';

const LENGTH = 1e6;

/** Records up to about 1 MB of text, with the path of a value in the middle. */
function sample(name, dialect, write) {
  const rows = [];
  for (let length = 0; length < LENGTH; length += write(rows.at(-1)).length) rows.push(record(rows.length));
  const text = flat(`{"rows":[${rows.map(write).join(',')}]}`);
  return { name, dialect, text, path: ['rows', rows.length >> 1, 'address', 'city'] };
}

export function editing() {
  const samples = [
    sample('compact', 'json', (row) => JSON.stringify(row)),
    sample('indented', 'json', (row) => `\n${JSON.stringify(row, null, 2)}`),
    sample('with comments', 'jsonc', (row) => `\n// Row ${row.id}\n${JSON.stringify(row, null, 2)}`),
  ];
  return ratioTable("Against jsonc-parser's modify, on 1 MB", samples, async ({ dialect, text, path }) => {
    const { offset, length } = jsonc.findNodeAtLocation(jsonc.parseTree(text), path);
    const expected = `${text.slice(0, offset)}"Leith"${text.slice(offset + length)}`;
    const milliseconds = await race({
      modify: [() => jsonc.applyEdits(text, jsonc.modify(text, path, 'Leith', {})), expected],
      '`edit`': [() => edit(text, path, 'Leith', { dialect }), expected],
    });
    return speedsAgainst('modify', milliseconds);
  });
}
