import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { JSONParser } from '@streamparser/json';
import chain from 'stream-chain';
import { parser } from 'stream-json';
import { pick } from 'stream-json/filters/pick.js';
import { streamValues } from 'stream-json/streamers/stream-values.js';
import { Reader, select, selectSync } from 'struple';
import { chunksOf, race } from './measure.js';
import { ratioTable, speedsAgainst } from './tables.js';

const BASELINE = 'decoding and JSON.parse';

async function valuesOf(matches) {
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
  return ratioTable(`Against ${BASELINE}`, files, async ({ json, struple, exact, rounded }) => {
    const bytes = Buffer.from(`{"data":${json},"last":42}`);
    const chunks = chunksOf(bytes);
    const strupleChunks = chunksOf(Buffer.from(`{data:${struple},last:42}`));
    const last = (source, options) => [() => valuesOf(select(source, 'last', options)), [42]];
    const whole = (trusted) => [() => new Reader(chunks, { trusted }).parseSubtree().data, exact];
    const streamJson = () => chain([Readable.from(chunks), parser(), pick({ filter: 'last' }), streamValues()]);
    const others = {
      '@streamparser/json, select': [() => withStreamParser(chunks, '$.last'), [42]],
      'stream-json, select': [() => valuesOf(streamJson()), [42]],
      '@streamparser/json, parse': [() => withStreamParser(chunks, '$.data'), [rounded]],
    };
    const milliseconds = await race({
      [BASELINE]: [() => JSON.parse(bytes.toString()).last, 42],
      'Trusted `select`, JSON': last(chunks, { trusted: true }),
      'Trusted `select`, Struple': last(strupleChunks, { trusted: true }),
      'Trusted `select`, no SIMD': last(chunks, { trusted: true, simd: false }),
      'Strict `select`, JSON': last(chunks),
      'Strict `select`, Struple': last(strupleChunks),
      'Strict `read` of each token': [() => countTokens(chunks), tokensIn(rounded) + 5],
      'Strict `parseSubtree`': whole(false),
      'Trusted `parseSubtree`': whole(true),
      ...(peers ? others : {}),
    });
    const speeds = speedsAgainst(BASELINE, milliseconds);
    if (!peers) return speeds;
    const fasterPeer = Math.max(speeds['@streamparser/json, select'], speeds['stream-json, select']);
    return { ...speeds, 'Strict `select` against the faster peer': speeds['Strict `select`, JSON'] / fasterPeer };
  });
}

export function records({ sequences }) {
  return ratioTable('Against readline and JSON.parse', sequences, async ({ bytes }) => {
    const chunks = chunksOf(bytes);
    const expected = bytes
      .toString()
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const options = { multiple: true, trusted: true };
    const byLine = async () => {
      const values = [];
      const lines = createInterface({ input: Readable.from(chunks) });
      await once(
        lines.on('line', (line) => values.push(JSON.parse(line))),
        'close',
      );
      return values;
    };
    const milliseconds = await race({
      readline: [byLine, expected],
      'Trusted `select`': [() => valuesOf(select(Readable.from(chunks), '$', options)), expected],
      'Trusted `selectSync`': [() => Array.from(selectSync(chunks, '$', options), ({ value }) => value), expected],
      'Strict `select`': [() => valuesOf(select(Readable.from(chunks), '$', { multiple: true })), expected],
    });
    return speedsAgainst('readline', milliseconds);
  });
}
