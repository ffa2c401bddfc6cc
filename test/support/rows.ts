// Seeded records in every spelling, with paths into them.
import { parse } from '../../src/core.js';
import { pick, randomDocument } from './documents.js';

const KEYS = ['a', 'b', 'id', 'name', '__proto__', 'größe', '', '0', "it's"];
const FIELDS = [
  '=1+1',
  '-5',
  '+1 555',
  '-1.5e3',
  '-',
  '+.5',
  '-.',
  '@a',
  '\tx',
  'a,b',
  'say "hi"',
  'a\r\nb',
  '',
  ' ',
  'é🙂',
];

function randomMember(random, isJson, depth) {
  const kind = random(depth > 0 ? 7 : 4);
  if (kind === 0) return JSON.stringify(pick(random, FIELDS));
  if (kind <= 3) {
    const { text } = randomDocument(random, isJson);
    return /^\s*(?:[[{]|[^:]*$)/.test(text) && !/\\ud[89a-f]/i.test(text) ? text : `${random(1000)}`;
  }
  const items = Array.from({ length: random(4) }, () => randomMember(random, isJson, depth - 1));
  return kind === 4 ? `[${items}]` : randomObject(random, isJson, depth - 1);
}

function randomObject(random, isJson, depth) {
  const keys = KEYS.filter(() => random(3) > 0);
  if (random(3) === 0) keys.reverse();
  if (random(12) === 0) keys.push(pick(random, KEYS));
  const spell = (key) =>
    !isJson && /^[_a-z]/.test(key) && !key.includes("'") && random(2) ? key : JSON.stringify(key);
  const colon = pick(random, [':', ':', ': ', ' : ']);
  return `{${keys.map((key) => spell(key) + colon + randomMember(random, isJson, depth))}}`;
}

export function randomRows(random) {
  const isJson = random(2) === 0;
  const items = Array.from({ length: 8 + random(20) }, () =>
    random(15) ? randomObject(random, isJson, 1) : `[${randomMember(random, isJson, 1)}]`,
  );
  const step = () => (random(6) ? pick(random, KEYS) : pick(random, [0, 0, 1, 1, 2, -1]));
  const paths = Array.from({ length: 1 + random(5) }, () =>
    Array.from({ length: pick(random, [1, 1, 1, 2, 2, 3, 0]) }, step),
  );
  const multiple = random(2) === 0;
  const text = multiple ? `${items.join('\n')}\n` : `{"rows": [${items}]}`;
  return { text, base: multiple ? '$' : '$.rows[*]', multiple, isJson, paths, elements: parse(`[${items}]`) };
}
