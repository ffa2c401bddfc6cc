import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, reformat, toJson } from 'struple';
import { flat } from './measure.js';

let state = 1;
const random = (bound) => {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * bound);
};
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const drawn = (alphabet, count) => many(count, () => alphabet[random(alphabet.length)]).join('');
const word = () => drawn('etaoinshrdlucmfwyp', 3 + random(7));
const words = (count) => many(count, word).join(' ');

export function record(id) {
  const address = { city: word(), zip: `${10000 + random(89999)}` };
  const price = random(100000) / 100;
  return { id, name: words(2), active: id % 3 > 0, price, tags: many(random(4), word), address, note: words(8) };
}

/** Kinds of data that strain a parser in different ways. */
const KINDS = {
  records: () => many(5000, record),
  'distinct keys': () => Object.fromEntries(many(20000, (index) => [`${word()}_${index}`, random(2) ? word() : index])),
  'map of records': () => Object.fromEntries(many(5000, (index) => [`${word()}-${index}`, record(index)])),
  japanese: () =>
    many(3000, (id) => ({ id, 題名: drawn('東京都の天気は晴れです', 12), 本文: drawn('あいうえお漢字、。', 90) })),
  escapes: () => many(200, () => many(150, () => words(3) + drawn(['\n', '"', "'", '\\', '\t'], 1)).join('')),
  integers: () => many(200, () => many(600, () => random(10 ** (1 + random(9))))),
  floats: () => many(200, () => many(300, () => (random(2 ** 30) - 2 ** 29) / 7e6)),
  'large ids': () => many(5000, (index) => ({ ...record(index), id: 2n ** 60n + BigInt(random(2 ** 30)) })),
};

function sample(name, text) {
  const json = flat(reformat(text, { dialect: 'json' }));
  return { name, json, struple: flat(reformat(text)), exact: parse(text), rounded: JSON.parse(json) };
}

export function generatedCorpus() {
  return {
    files: Object.entries(KINDS).map(([name, make]) => sample(name, toJson(make()))),
    sequences: [{ name: 'records', bytes: Buffer.from(many(5000, (id) => `${toJson(record(id))}\n`).join('')) }],
  };
}

/** The `.json` and `.ndjson` files of a folder, or nothing if it has no `.json` file. */
export function loadCorpus(folder) {
  const read = (ending) =>
    (existsSync(folder) ? readdirSync(folder) : [])
      .filter((name) => name.endsWith(ending))
      .map((name) => ({ name: name.slice(0, -ending.length), bytes: readFileSync(join(folder, name)) }));
  const files = read('.json').map(({ name, bytes }) => sample(name, bytes));
  return files.length > 0 ? { files, sequences: read('.ndjson') } : undefined;
}
