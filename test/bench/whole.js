// Whole values, beside JSON.parse with its decoding. msgpackr, which reads its own binary format, shows the ceiling.
import { deepStrictEqual } from 'node:assert';
import { join } from 'node:path';
import { Packr } from 'msgpackr';
import { parse, parseTrusted, selectSync, toJson } from 'struple';
import { chunksOf, median, race } from './measure.js';
import { inScratchFolder, runJob, writeRepeated } from './processes.js';
import { ratioTable, speedsAgainst } from './tables.js';

const BASELINE = 'JSON.parse';
const BATCH = 1 << 16;
const FIRST_CALL_SIZE = 60e6;

/** With structures that the reader knows beforehand, which is its quickest way. */
const packer = () => new Packr({ structures: [], maxSharedStructures: 8000, int64AsType: 'bigint' });

export function documents({ files }) {
  return ratioTable('Against decoding and JSON.parse', files, async ({ json, struple, exact, rounded }) => {
    const [jsonBytes, strupleBytes] = [Buffer.from(json), Buffer.from(struple)];
    const packr = packer();
    const packed = Buffer.from(packr.pack(rounded));
    const milliseconds = await race({
      [BASELINE]: [() => JSON.parse(jsonBytes.toString()), rounded],
      '`parseTrusted`, Struple': [() => parseTrusted(strupleBytes), exact],
      '`parse`, JSON': [() => parse(jsonBytes), exact],
      msgpackr: [() => packr.unpack(packed), JSON.stringify(rounded), JSON.stringify],
    });
    return speedsAgainst(BASELINE, milliseconds);
  });
}

/** Whole lines, about a chunk at a time, so that the baseline has no line to piece together. */
function batchesOf(lines) {
  const batches = [];
  for (let start = 0, end = 0; start < lines.length; start = end) {
    end = lines.indexOf('\n', start + BATCH) + 1 || lines.length;
    batches.push(lines.subarray(start, end));
  }
  return batches;
}

/** A contender that is first checked on all its values, and is then timed keeping only the last few, as a stream's reader does. */
function streaming(read, expected, normalise = (values) => values) {
  const all = [];
  read((value) => all.push(value));
  deepStrictEqual(normalise(all), expected);
  const kept = new Array(16).fill(null);
  const run = () => {
    let count = 0;
    read((value) => {
      kept[count++ & 15] = value;
    });
    return count;
  };
  return [run, all.length];
}

function eachLine(batches, take) {
  for (const batch of batches) for (const line of batch.toString().split('\n')) if (line) take(JSON.parse(line));
}

function selecting(lines, options) {
  const chunks = chunksOf(lines);
  return (take) => {
    for (const { value } of selectSync(chunks, '$', { multiple: true, ...options })) take(value);
  };
}

export function wholeRecords({ kinds }) {
  return ratioTable('Against decoding, splitting and JSON.parse', kinds, async ({ records, lines }) => {
    const batches = batchesOf(lines);
    const rounded = JSON.parse(toJson(records));
    const packr = packer();
    const packed = Buffer.concat(rounded.map((record) => Buffer.from(packr.pack(record))));
    const unpack = (take) => packr.unpackMultiple(packed, (value) => void take(value));
    const milliseconds = await race({
      [BASELINE]: streaming((take) => eachLine(batches, take), rounded),
      Trusted: streaming(selecting(lines, { trusted: true }), records),
      Strict: streaming(selecting(lines, {}), records),
      msgpackr: streaming(unpack, JSON.stringify(rounded), JSON.stringify),
    });
    return speedsAgainst(BASELINE, milliseconds);
  });
}

/** The baseline does not even make the row: it only parses each line. */
export function columns({ kinds }) {
  return ratioTable('Against decoding, splitting and JSON.parse', kinds, async ({ records, lines, fields }) => {
    const batches = batchesOf(lines);
    const named = Object.fromEntries(fields.map((path) => [path.join('_'), path]));
    const rowOf = (record) =>
      Object.entries(named).map(([name, path]) => [name, path.reduce((at, key) => at[key], record)]);
    const rows = records.map((record) => Object.fromEntries(rowOf(record)));
    const milliseconds = await race({
      [BASELINE]: streaming((take) => eachLine(batches, take), JSON.parse(toJson(records))),
      Trusted: streaming(selecting(lines, { columns: named, trusted: true }), rows),
      Strict: streaming(selecting(lines, { columns: named }), rows),
    });
    return speedsAgainst(BASELINE, milliseconds);
  });
}

/** The first call of a process, on records in one array, as bytes. */
export function firstCall({ kinds }) {
  return ratioTable('Against decoding and JSON.parse', kinds, ({ records, lines }) =>
    inScratchFolder((folder) => {
      const file = join(folder, 'array.json');
      const copies = Math.round(FIRST_CALL_SIZE / lines.length);
      writeRepeated(file, copies, lines.toString().trimEnd().replaceAll('\n', ','), ['[', ',', ']']);
      const names = [BASELINE, 'parseTrusted', 'parse'];
      const timeOf = (name) => runJob(['firstCall', file, name], copies * records.length).milliseconds;
      const rounds = Array.from({ length: 5 }, () => names.map(timeOf));
      const [baseline, ...ours] = names.map((_, index) => median(rounds.map((round) => round[index])));
      return { '`parseTrusted`': baseline / ours[0], '`parse`': baseline / ours[1] };
    }),
  );
}
