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

const LONG_KEYS = many(8, () => many(9, word).join('_'));

/** Kinds of data that strain a parser in different ways. */
const KINDS = {
  records: () => many(5000, record),
  'distinct keys': () => Object.fromEntries(many(20000, (index) => [`${word()}_${index}`, random(2) ? word() : index])),
  'long keys': () =>
    many(1500, () => Object.fromEntries(LONG_KEYS.map((key) => [key, random(2) ? word() : random(999)]))),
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

export function generatedFiles() {
  return Object.entries(KINDS).map(([name, make]) => sample(name, toJson(make())));
}

/** The `.json` files of a folder. */
export function loadFiles(folder) {
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => name.endsWith('.json'))
    .map((name) => sample(name.slice(0, -'.json'.length), readFileSync(join(folder, name))));
}

function logLine(index) {
  return {
    time: new Date(1.7e12 + index * 1373).toISOString(),
    level: random(20) ? ['info', 'debug', 'warn'][random(3)] : 'error',
    service: word(),
    message: words(6),
    user: { id: random(1e6), name: word() },
    status: 200 + random(4) * 100,
    latency: random(1e5) / 100,
    ok: random(2) > 0,
  };
}

function post(id) {
  const author = { name: drawn('абвгдежзиклмнопрст', 9), city: drawn('東京都大阪府名古屋', 4) };
  const body = `${drawn('あいうえお漢字、。', 60)} ${words(4)} ${drawn([...'éüñ🙂'], 6)}`;
  return {
    id,
    lang: random(20) ? 'ja' : 'ru',
    title: drawn('東京都の天気は晴れです', 12),
    body,
    author,
    likes: random(999),
  };
}

/** About 4 MB of each kind of record, with one field to take and four, a value to filter by, and a text to search for. */
export function recordKinds(files) {
  const kinds = [
    {
      name: 'Logs',
      records: many(20_000, logLine),
      field: ['user', 'id'],
      filter: ['level', 'error'],
      fields: [['time'], ['message'], ['user', 'id'], ['latency']],
      search: ['message', 'eta'],
    },
    {
      name: 'Text beyond ASCII',
      records: many(10_000, post),
      field: ['author', 'name'],
      filter: ['lang', 'ru'],
      fields: [['id'], ['title'], ['author', 'name'], ['likes']],
      search: ['body', 'あいう'],
    },
  ];
  const statuses = files.find(({ name }) => name === 'twitter')?.exact.statuses;
  if (statuses) {
    const records = many(800, (index) => statuses[index % statuses.length]);
    kinds.push({
      name: 'Tweets',
      records,
      field: ['user', 'screen_name'],
      filter: ['lang', 'zh'],
      fields: [['id'], ['text'], ['user', 'screen_name'], ['retweet_count']],
      search: ['text', 'http'],
    });
  }
  return kinds.map((kind) => {
    const lines = Buffer.from(kind.records.map((record) => `${toJson(record)}\n`).join(''));
    return { ...kind, lines, name: `${kind.name}, ${Math.round(lines.length / kind.records.length)} B` };
  });
}
