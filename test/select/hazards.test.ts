// Input and sources that could cost a reader far too much, or make it say something untrue.
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createServer, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { chunked } from '../../conformance/random.js';
import { Reader, reformat, select, selectSync } from '../../src/core.js';
import { collect, thrown, valuesOf } from '../support/checks.js';
import { runModule } from '../support/processes.js';
import { scratchFile } from '../support/scratch.js';

/** Gives `start`, and then `piece` until it has been asked for a megabyte. */
function* endless(start, piece) {
  yield start;
  const chunk = piece.repeat(1000);
  for (let length = 0; length < 1e6; length += chunk.length) yield chunk;
  throw new Error('The reader did not stop');
}

const inChunks = (input, length) => chunked(Buffer.from(input), () => length);

test.each(['b', '7', 'é', '^A'])('a misplaced token of %s without end is refused', (piece) => {
  expect(thrown(() => [...selectSync(endless('[1 ', piece), 'a')])).toMatchObject({ code: 'missing-comma', column: 4 });
});

test.each([
  [`a${' '.repeat(200)}:1`, undefined],
  [`${'a'.repeat(101)}:1`, 'max-length'],
  [`['${'a'.repeat(200)}\\q']`, 'max-length'],
  [`['${'a'.repeat(97)}\\q']`, 'invalid-escape'],
  [`[1 '${'a'.repeat(200)}']`, 'missing-comma'],
  [`[${'1'.repeat(200)}x]`, 'max-length'],
])('maxLength gives one verdict at any chunking, case %#', (input, code) => {
  for (const length of [1, 7, 64, 1000]) {
    const read = () => [...selectSync(inChunks(input, length), 'b', { maxLength: 100 })];
    expect(code ? thrown(read).code : read()).toEqual(code ?? []);
  }
});

test('matches inside one another do not wait in memory', () => {
  const source = `const { selectSync } = await import('struple/core');
    let count = 0;
    for (const _ of selectSync('['.repeat(999) + '0,'.repeat(199_999) + '0' + ']'.repeat(999), '..*')) count++;
    console.log(count);`;
  expect(runModule(source, ['--max-old-space-size=64'])).toBe('200998');
});

describe.each([false, true])('maxValueLength, trusted: %s', (trusted) => {
  const options = { maxValueLength: 5000, trusted };
  test.each([
    ['{a:[', '{},', 'a'],
    ['{a:[', ' ', 'a'],
    ["{a:'", 'x', 'a'],
    ['{a:[', '{},', '..a'],
    ['[  [', '{},', '[?@.b]'],
    ['[  [', '{},', '[-1]'],
  ])('stops %s%s… at %s', (start, piece, path) => {
    const error = thrown(() => [...selectSync(endless(start, piece), path, options)]);
    expect(error).toMatchObject({ code: 'max-value-length', line: 1, column: 4 });
  });

  test('counts the bytes of a value, and nothing that is skipped', () => {
    const input = `{b: ['${'x'.repeat(9000)}'], a: ['é']}`;
    expect(valuesOf(selectSync(input, 'a', { maxValueLength: 6, trusted }))).toEqual([['é']]);
    expect(thrown(() => [...selectSync(input, 'a', { maxValueLength: 5, trusted })]).code).toBe('max-value-length');
  });

  test.each([
    ['[', '1,'],
    ["'", 'x'],
    ['a: [', '1,'],
  ])('stops parseSubtree on %s%s…', (start, piece) => {
    expect(thrown(() => new Reader(endless(start, piece), options).parseSubtree()).code).toBe('max-value-length');
  });
});

test.each(['{"a":25', '{"a":2.5 ', '{"a":^AQID', '{"b":[1,', '{"b":1,', '{"b"'])(
  'the record %s, cut off, gives no match and is the one blamed',
  (record) => {
    for (const length of [1, 1000]) {
      const values = [];
      const input = inChunks(`{"a":1}\n${record}\n{"b":3}\n{"b":4}\n`, length);
      const error = thrown(() => {
        for (const { value } of selectSync(input, 'a', { multiple: true })) values.push(value);
      });
      expect([values, error.code, error.line]).toEqual([[1], 'unexpected-end', 2]);
    }
  },
);

test('an integer that overflows as a number is refused', () => {
  const read = () => [...selectSync(`[${'9'.repeat(400)}]`, '[0]', { integers: 'number' })];
  expect(thrown(read).code).toBe('number-overflow');
});

test('deep indentation does not pile up', () => {
  const input = `${'['.repeat(500)}1,2${']'.repeat(500)}`;
  expect(reformat(input, { indent: 10, dialect: 'json' })).toBe(JSON.stringify(JSON.parse(input), null, 10));
});

describe('in an HTTP server', () => {
  async function replyTo(body, handle) {
    const server = createServer(async (incoming, response) => {
      response.end(await handle(incoming).catch((error) => error.code));
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const outgoing = request({ host: '127.0.0.1', port: server.address().port, method: 'POST' });
    // The body stays unfinished, as a long upload's would.
    outgoing.write(body);
    try {
      return await text((await once(outgoing, 'response'))[0]);
    } finally {
      outgoing.destroy();
      server.close();
    }
  }

  test('a reply gets out after a mistake, a break or a bad path', async () => {
    const first = async (incoming, path) => {
      for await (const { value } of select(incoming, path)) return `${value}`;
    };
    expect(await replyTo('{b: True, ', (incoming) => first(incoming, 'a'))).toBe('foreign-literal');
    expect(await replyTo('{a: 7, b: [', (incoming) => first(incoming, 'a'))).toBe('7');
    expect(await replyTo('{a: 7, b: [', (incoming) => first(incoming, 'a['))).toBe('invalid-path');
  });
});

test("a stream's error before the loop starts reaches the loop", async () => {
  const matches = select(createReadStream(`${scratchFile('a', '')}.missing`), 'a');
  await setTimeout(30);
  await expect(collect(matches)).rejects.toMatchObject({ code: 'ENOENT' });
});

test('a refusal closes the source, and so does a return before the first match', async () => {
  const sources = [0, 1, 2].map(() => createReadStream(scratchFile('a', '{a: 1}')));
  await expect(collect(select(sources[0], 'a['))).rejects.toMatchObject({ code: 'invalid-path' });
  await expect(collect(select(sources[1], 'a', { trusted: 1 }))).rejects.toMatchObject({ code: 'invalid-option' });
  await select(sources[2], 'a').return();
  expect(sources.map(({ destroyed }) => destroyed)).toEqual([true, true, true]);
});
