import { Readable } from 'node:stream';
import { JSONParser } from '@streamparser/json';
import chain from 'stream-chain';
import { parser } from 'stream-json';
import { pick } from 'stream-json/filters/pick.js';
import { streamValues } from 'stream-json/streamers/stream-values.js';
import { Reader, select } from 'struple';
import { chunksOf, race } from './measure.js';
import { ratioTable, speedsAgainst } from './tables.js';

const BASELINE = 'decoding and JSON.parse';

export async function valuesOf(matches) {
  const values = [];
  for await (const { value } of matches) values.push(value);
  return values;
}

function withStreamParser(chunks, path) {
  const values = [];
  const reader = new JSONParser({ paths: [path], keepStack: false });
  reader.onValue = ({ value }) => values.push(value);
  for (const chunk of chunks) reader.write(chunk);
  return values;
}

function countTokens(chunks) {
  const reader = new Reader(chunks);
  let count = 0;
  while (reader.read() !== null) count++;
  return count;
}

function tokensIn(value) {
  if (typeof value !== 'object' || value === null) return 1;
  return Object.values(value).reduce((sum, member) => sum + tokensIn(member) + (Array.isArray(value) ? 0 : 1), 2);
}

/** Each file becomes the first field of an object, and the field after it is selected. */
export function skipping({ files }, { peers }) {
  return ratioTable(`Against ${BASELINE}`, files, async ({ json, exact, rounded }) => {
    const bytes = Buffer.from(`{"data":${json},"last":42}`);
    const chunks = chunksOf(bytes);
    const last = (options) => [() => valuesOf(select(chunks, 'last', options)), [42]];
    const streamJson = () => chain([Readable.from(chunks), parser(), pick({ filter: 'last' }), streamValues()]);
    const others = {
      '@streamparser/json, select': [() => withStreamParser(chunks, '$.last'), [42]],
      'stream-json, select': [() => valuesOf(streamJson()), [42]],
    };
    const milliseconds = await race({
      [BASELINE]: [() => JSON.parse(bytes.toString()).last, 42],
      'Trusted `select`': last({ trusted: true }),
      'Strict `select`': last({}),
      'Strict `select`, no WebAssembly': last({ simd: false }),
      'Strict `read` of each token': [() => countTokens(chunks), tokensIn(rounded) + 5],
      'Strict `parseSubtree`': [() => new Reader(chunks).parseSubtree().data, exact],
      ...(peers ? others : {}),
    });
    return speedsAgainst(BASELINE, milliseconds);
  });
}
