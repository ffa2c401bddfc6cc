// A text of about 40 KB that arrives in pieces of eight characters, with the value so far wanted after each.
import { JSONParser } from '@streamparser/json';
import { parse as jsonriver } from 'jsonriver';
import { parse as parsePartialJson } from 'partial-json';
import { PartialParser, parsePartial } from 'struple';
import { record } from './corpus.js';
import { race } from './measure.js';
import { ratioTable } from './tables.js';

const PIECE = 8;
const ROWS = 220;

const SAMPLES = [
  {
    name: 'One long string',
    make: (rows) => ({ path: 'a.txt', text: rows.map((row) => JSON.stringify(row)).join('\n') }),
  },
  { name: 'Rows', make: (rows) => ({ rows }) },
];

function piecesOf(value) {
  return JSON.stringify(value).match(new RegExp(`[^]{1,${PIECE}}`, 'g'));
}

function pushing(pieces) {
  const parser = new PartialParser();
  let shown;
  for (const piece of pieces) {
    parser.push(piece);
    shown = parser.value;
  }
  return shown;
}

function withStreamParser(pieces) {
  const parser = new JSONParser({ emitPartialTokens: true, emitPartialValues: true });
  let shown;
  parser.onValue = ({ value }) => {
    shown = value;
  };
  for (const piece of pieces) parser.write(piece);
  return shown;
}

async function lastOf(parse, pieces) {
  async function* source() {
    yield* pieces;
  }
  let last;
  for await (const value of parse(source())) last = value;
  return last;
}

/** It parses all the text so far after each piece, and takes so long that one run is enough. */
function millisecondsOfPartialJson(pieces) {
  const start = performance.now();
  let text = '';
  for (const piece of pieces) {
    text += piece;
    parsePartialJson(text);
  }
  return performance.now() - start;
}

export function partial(_corpus, { peers }) {
  return ratioTable('Speed', SAMPLES, async ({ make }) => {
    const [value, longValue] = [ROWS, ROWS * 10].map((length) => make(Array.from({ length }, (_, id) => record(id))));
    const [pieces, longPieces] = [value, longValue].map(piecesOf);
    const taken = await race({
      push: [() => pushing(pieces), value],
      long: [() => pushing(longPieces), longValue],
      streamparser: [() => withStreamParser(pieces), value],
      snapshots: [() => lastOf(parsePartial, pieces), value],
      jsonriver: [() => lastOf(jsonriver, pieces), value],
    });
    return {
      '`push` against @streamparser/json': taken.streamparser / taken.push,
      '`parsePartial` against jsonriver': taken.jsonriver / taken.snapshots,
      ...(peers && { '`push` against partial-json': millisecondsOfPartialJson(pieces) / taken.push }),
      '`push` against itself on ten times the text': taken.long / taken.push,
    };
  });
}
