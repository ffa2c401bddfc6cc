// With `extract`, a stream ends with the value that `repair` finds in the whole reply, or throws.
import { expect, test } from 'vitest';
import { ParseError, PartialParser, parse, parsePartial, repair } from '../../src/core.js';
import { collect, forSeeds, thrown } from '../support/checks.js';
import { pick, randomDocument } from '../support/documents.js';

const F = '```';
const REFUSED = Symbol('refused');

function repaired(reply, options = {}) {
  const { text, remaining } = repair(reply, { ...options, extract: true });
  return remaining.some(({ severity }) => severity === 'error') ? REFUSED : parse(text, options);
}

function streamed(reply, length = 1, options = {}) {
  const parser = new PartialParser({ ...options, extract: true });
  for (let at = 0; at < reply.length; at += length) parser.push(reply.slice(at, at + length));
  return parser.end();
}

test.each([
  ...['content-type', '$id', '名前', 'user ', 'first name', '@type', '“curly”', '/* c */ k'].map((key) => [
    `The answer is {${key}: {"a": 1}, b: 2}.`,
    { [key.replace(/\/\*.*\*\/|[“”]/g, '').trim()]: { a: 1 }, b: 2 },
  ]),
  ['The answer is {größe: 1}.', { größe: 1 }],
  ['The answer is {k = {"a": 1}, b = 2}.', { k: { a: 1 }, b: 2 }],
  ['The answer is {content-type:\n{"a": 1}, b: 2}.', { 'content-type': { a: 1 }, b: 2 }],
  ['The answer is {first name: [1, {"a": 1}], b: 2', { 'first name': [1, { a: 1 }], b: 2 }],
  ['The answer is {first name {"a": 1}, b: 2}.', REFUSED],
  ['Steps [1-3 are done, and give:\n{"a": 1}', { a: 1 }],
  ['Take [true, {"a": 1}, 2] for it.', [true, { a: 1 }, 2]],
  ['Within [0, 1), {"a": 1} holds.', { a: 1 }],
  ['Open with { as in {"a": 1}', { a: 1 }],
  ['For \\{x : x > 0\\} it is {"a": 1}.', { a: 1 }],
  [`${F}js\nfunction f() {\n  return {a: 1};\n}\n${F}`, { a: 1 }],
  ['<tool_call>[1, 2]</tool_call>', [1, 2]],
])('repair takes from %j the value %j', (reply, value) => {
  expect(repaired(reply)).toEqual(value);
});

test.each([
  ['{}{"q":"tea"}', /two documents, at line 1, column 1 and at line 1, column 3/],
  ['{"a":{"x":1}},"b":2}', /More data/],
  ['{"a": 1}, note : 2', /More data/],
  ['{"a": 1} /* and */\u00a0"b": 2', /More data/],
  ['Maybe:\n{"n": 0}\nNo.\n</think>\n{"n": 5}', /two documents/],
  [`Sources: [1]\n${F}json\n{"n": 5}\n${F}`, /two documents/],
  [`${F}\n[1]\n${F}\nOr:\n${F}\n[2]\n${F}`, /two documents/],
  ['<tool_call>{"n": 5}</tool_call><tool_call>{"n": 6}</tool_call>', /two documents/],
  ['[1] Smith says:\n{"n": 5}', /not the reply's whole document/],
  ['It is {first name:\n{"a": 1}, b: 2}', /not the reply's whole document/],
])('the stream %j is refused at its end', async (reply, message) => {
  const error = { code: 'trailing-content', message: expect.stringMatching(message) };
  expect(thrown(() => streamed(reply))).toMatchObject(error);
  await expect(collect(parsePartial([...reply], { extract: true }))).rejects.toMatchObject(error);
});

test.each([
  ['<tool_call>{"n": 5}</tool_call>', { n: 5 }],
  ['Calling.\n<function=count>{"n": 5}</function>', { n: 5 }],
  ['<|python_tag|>{"n": 5}', { n: 5 }],
  ['{"n": 5}, as you asked [1].', { n: 5 }],
  ['\ufeffVoilà 🙂, it is {"n": 5}.', undefined],
])('the stream %j is read, and shows %j before its end', (reply, shown) => {
  const parser = new PartialParser({ extract: true });
  parser.push(reply);
  expect(parser.value).toEqual(shown);
  expect([parser.end(), streamed(Buffer.from(reply)), repaired(reply)]).toEqual([{ n: 5 }, { n: 5 }, { n: 5 }]);
});

test('invalid bytes in the prose are an error, and so is a mistake in a document that is found at the end', () => {
  for (const reply of ['caf\xe9\n[1]', '[1]\ncaf\xe9']) {
    expect(thrown(() => streamed(Buffer.from(reply, 'latin1'))).code).toBe('invalid-encoding');
  }
  expect(thrown(() => streamed('Né.\nIt is {"a": True}.'))).toMatchObject({
    code: 'foreign-literal',
    line: 2,
    column: 13,
  });
});

const PROSE = ['Sure!', 'Voilà 🙂', 'Here it is:', "It's done.", 'See [the guide](http://x/y)', 'Use {name}.', '- one'];
const HAZARDS = [
  ...[
    '<think>',
    '</think>',
    '<tool_call>',
    '</tool_call>',
    F,
    `${F}json`,
    `${F}sh`,
    'Sources: [1]',
    '[1] Smith',
    '[INFO]',
  ],
  ...[
    'It is',
    'Answer:',
    '"b": 2',
    ', so it',
    ', b : 2',
    ', b , c',
    '{first name:',
    '[true,',
    'a: 1, b:',
    '42',
    'null',
  ],
  ...['// c', '/* c', '*/', '# Title', '\u00a0', '\u200b', '=======', '\x1b[0m', '“x”', '+ "x"', '...', '\\"x\\"'],
  ...'{}[](),:;"\'`/^，',
];
const DOCUMENTS = ['{}', '[]', '[1]', '[1, 2]', '{"n": 5}', '{a: {b: [1]}}', `{"s": "a\\n${F}\\n"}`, `['\n${F}\n']`];

test('on any reply, a stream ends with the value that repair gives, or throws', () => {
  const counts = { read: 0, refused: 0, onlyRepaired: 0 };
  forSeeds(4000, (random) => {
    const document = () => (random(4) ? pick(random, DOCUMENTS) : `[${randomDocument(random, true).text}]`);
    const other = () => (random(8) ? pick(random, random(2) ? PROSE : HAZARDS) : document());
    const others = () => Array.from({ length: random(4) }, other);
    const pieces = [...others(), ...(random(3) ? [document()] : [`${F}json`, document(), F]), ...others()];
    const text = pieces.map((piece) => piece + pick(random, ['\n', '\n', '\r\n', ' ', ''])).join('');
    const reply = random(2) ? text : Buffer.from(text);
    const options = { dialect: pick(random, ['struple', 'json']) };
    const expected = repaired(reply, options);
    let value: unknown;
    try {
      value = streamed(reply, 1 + random(12), options);
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      counts[expected === REFUSED ? 'refused' : 'onlyRepaired']++;
      return;
    }
    expect(value, JSON.stringify(text)).toEqual(expected);
    counts.read++;
  });
  expect(counts.refused).toBeGreaterThan(500);
  // The stream may refuse what only a repair can read, but refusing everything would pass the check above too.
  expect(counts.read).toBeGreaterThan(3 * counts.onlyRepaired);
});
