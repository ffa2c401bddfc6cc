import { PassThrough } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { get, PartialParser, parse, parsePartial, Reader } from '../../src/core.js';
import { collect, forSeeds, thrown } from '../support/checks.js';
import { pick, randomDocument } from '../support/documents.js';
import { damaged } from '../support/streams.js';

const isContainer = (value) => typeof value === 'object' && value !== null && !(value instanceof Uint8Array);

/** Strings are cut between UTF-16 units, and bytes anywhere. */
function cut(random, text) {
  const input = typeof text === 'string' && random(2) && text.isWellFormed() ? Buffer.from(text) : text;
  const most = pick(random, [1, 1, 4, 30]);
  const pieces = [];
  for (let at = 0; at < input.length; at += pieces.at(-1).length) pieces.push(input.slice(at, at + 1 + random(most)));
  return pieces;
}

function documentWithoutRepeats(random) {
  for (;;) {
    const isJson = random(3) === 0;
    const sample = randomDocument(random, isJson);
    const options = { dialect: isJson ? 'json' : 'struple' };
    try {
      parse(sample.text, { duplicateKeys: 'error' });
      return { ...sample, options };
    } catch {}
  }
}

/** Whether `early` could grow into `late`. */
function isBeginning(early, late) {
  if (typeof early === 'string') {
    const splitsPair = /[\ud800-\udbff]$/.test(early) && /^[\udc00-\udfff]/.test(late.slice(early.length));
    return late.startsWith(early) && !splitsPair;
  }
  if (!isContainer(early)) return early === undefined || Object.is(early, late) || `${early}` === `${late}`;
  const isSameKind = isContainer(late) && Array.isArray(early) === Array.isArray(late);
  return (
    isSameKind && Object.keys(early).every((key) => Object.hasOwn(late, key) && isBeginning(early[key], late[key]))
  );
}

function* pathsIn(value, path = []) {
  yield path;
  if (!isContainer(value)) return;
  for (const [key, child] of Object.entries(value)) yield* pathsIn(child, [...path, Array.isArray(value) ? +key : key]);
}

test('each value is a beginning of the last, a snapshot never changes, and finished values keep their identity', () => {
  let shared = 0;
  forSeeds(600, (random) => {
    const { text, value, options } = documentWithoutRepeats(random);
    const parser = new PartialParser(options);
    const taken = [];
    let finished = [];
    for (const piece of cut(random, text)) {
      parser.push(piece);
      expect(isBeginning(parser.value, value), text).toBe(true);
      if (random(3) === 0) continue;
      const snapshot = parser.snapshot();
      const [previous, previousCopy] = taken.at(-1) ?? [];
      expect(snapshot).toEqual(parser.value);
      expect(isBeginning(previous, snapshot)).toBe(true);
      if (isBeginning(snapshot, previousCopy ?? '') && previous !== undefined) expect(snapshot).toBe(previous);
      for (const path of finished) expect(get(snapshot, path)).toBe(get(previous, path));
      shared += finished.length;
      finished = snapshot === undefined ? [] : [...pathsIn(snapshot)].filter((path) => parser.isComplete(path));
      for (const path of finished) expect(get(snapshot, path)).toEqual(get(value, path));
      taken.push([snapshot, structuredClone(snapshot)]);
    }
    expect([parser.end(), parser.snapshot(), parser.isComplete()]).toEqual([value, value, true]);
    for (const [snapshot, copy] of taken) expect(structuredClone(snapshot)).toEqual(copy);
  });
  expect(shared).toBeGreaterThan(10_000);
});

test("end gives what parse gives, and a mistake has the reader's code and place", () => {
  let mistakes = 0;
  const limits = [
    {},
    {},
    { maxDepth: 2 },
    { maxValueLength: 60 },
    { duplicateKeys: 'error' },
    { prototypeKeys: 'error' },
  ];
  forSeeds(1500, (random) => {
    const { text } = randomDocument(random);
    const pieces = cut(random, random(3) ? damaged(random, Buffer.from(text)) : text);
    const options = pick(random, limits);
    const outcome = (read) => {
      try {
        return { value: read() };
      } catch ({ code, line, column }) {
        return { code, line, column };
      }
    };
    const expected = outcome(() => {
      const reader = new Reader(pieces, options);
      const value = reader.parseSubtree();
      reader.read();
      return value;
    });
    const parser = new PartialParser(options);
    const pushAll = () => {
      for (const piece of pieces) parser.push(piece);
      return parser.end();
    };
    expect(outcome(pushAll), text).toEqual(expected);
    if (expected.code) mistakes++;
  });
  expect(mistakes).toBeGreaterThan(500);
});

test.each([
  ['', undefined],
  ['{"a', {}],
  ['{"a":', {}],
  ['{"a":"', { a: '' }],
  ['{"a":"x\\', { a: 'x' }],
  ['{"a":"x\\u00e', { a: 'x' }],
  ['["\\ud83d', ['']],
  ['["\\ud83d\\ude42', ['🙂']],
  ['["a\r', ['a']],
  ['[1, 23', [1]],
  ['[9007199254740993,tru', [9007199254740993n]],
  ['[^AQID', []],
  ["name: 'Ho", { name: 'Ho' }],
])('after %j the value is %o', (text, value) => {
  const parser = new PartialParser();
  parser.push(text);
  expect(parser.value).toEqual(value);
});

test('a string at the root grows in JSON, where it cannot be the key of a fragment', () => {
  const values = ['json', 'struple'].map((dialect) => {
    const parser = new PartialParser({ dialect });
    parser.push('"ab');
    return parser.value;
  });
  expect(values).toEqual(['ab', undefined]);
});

test('isComplete and onValue say which values have ended', () => {
  const ended = [];
  const parser = new PartialParser({ onValue: (value, path) => ended.push([path, structuredClone(value)]) });
  parser.push('{"a": [1, {"b": "x"}], "c": ["y", "z');
  const paths = ['a', 'a[1].b', 'a[-1]', 'c[0]', 'c[1]', 'c[-2]', 'c', 'd', '$'];
  expect(paths.filter((path) => parser.isComplete(path))).toEqual(['a', 'a[1].b', 'a[-1]', 'c[0]']);
  expect(ended.map(([path]) => path)).toEqual([['a', 0], ['a', 1, 'b'], ['a', 1], ['a'], ['c', 0]]);
  expect(ended[3][1]).toEqual([1, { b: 'x' }]);
});

test('after a mistake the value stays readable, and the error is thrown again', () => {
  const parser = new PartialParser();
  const error = thrown(() => parser.push('{"a": 1, "b": [2 3]} and so on, for a while longer'));
  expect([error.code, parser.value]).toEqual(['missing-comma', { a: 1, b: [2] }]);
  expect([thrown(() => parser.push(' ')), thrown(() => parser.end())]).toEqual([error, error]);
});

test.each([
  ['{"a": 1', 'unexpected-end'],
  ['{"a": "x', 'unclosed-string'],
])('%s was cut off', (text, code) => {
  const parser = new PartialParser();
  parser.push(text);
  expect(thrown(() => parser.end()).code).toBe(code);
});

describe('extract', () => {
  const reply = '<think>Perhaps:\n{"a": 0}</think>Voilà [1]:\n```json\n{"a": "x",\n "n": true}\n```\nAnd {more} \\';
  const read = (options, text = reply) => {
    const parser = new PartialParser({ extract: true, ...options });
    for (const unit of text.split('')) parser.push(unit);
    return parser.end();
  };

  test('passes over the prose on both sides', () => {
    expect(read({})).toEqual({ a: 'x', n: true });
    expect(thrown(() => read({}, 'I cannot do that.')).code).toBe('unexpected-end');
  });

  test('a schema gives its output, or places its issues in the reply', () => {
    expect(read({ schema: z.object({ a: z.string().toUpperCase() }) })).toEqual({ a: 'X' });
    const error = thrown(() => read({ schema: z.object({ n: z.number() }) }, `${'é '.repeat(5000)}${reply}`));
    expect(error).toMatchObject({ code: 'schema', line: 5, column: 7, offset: 10_000 + reply.indexOf('true') });
  });
});

describe('parsePartial', () => {
  test('yields a snapshot for each chunk that changes something', async () => {
    const chunks = ['{"a', '":', '"x', 'y', '", ', '"b": [1', ']', '}', '\n'];
    const expected = [{}, { a: 'x' }, { a: 'xy' }, { a: 'xy', b: [] }, { a: 'xy', b: [1] }];
    expect(await collect(parsePartial(chunks))).toEqual(expected);
    expect([await collect(parsePartial(['nu', 'll'])), await collect(parsePartial(['1', '2']))]).toEqual([
      [null],
      [12],
    ]);
  });

  test("ends with the schema's output, and throws if the text is cut off", async () => {
    const schema = z.object({ a: z.number().default(7) });
    expect(await collect(parsePartial(['{', '}'], { schema }))).toEqual([{}, { a: 7 }]);
    await expect(collect(parsePartial(['{"a": [']))).rejects.toMatchObject({ code: 'unexpected-end' });
  });

  test('gives a snapshot before the next chunk comes, and closes the source when it is left', async () => {
    const source = new PassThrough();
    source.write('["é');
    for await (const snapshot of parsePartial(source)) {
      expect(snapshot).toEqual(['é']);
      break;
    }
    expect(source.destroyed).toBe(true);
  });
});
