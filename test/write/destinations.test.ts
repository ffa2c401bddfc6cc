// writeTo against real servers, files and streams.
import { EventEmitter, once } from 'node:events';
import { createWriteStream, existsSync } from 'node:fs';
import { get } from 'node:http';
import { PassThrough, Writable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import compression from 'compression';
import express from 'express';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { stringify, writeTo } from '../../src/core.js';
import { scratchFolder } from '../support/scratch.js';
import { serve } from '../support/servers.js';

const rows = (count) => Array.from({ length: count }, (_, id) => ({ id, hash: Math.imul(id, 0x9e3779b9) }));
const sink = () => new Writable({ write: (_chunk, _encoding, done) => done() });
const outcomeOf = (promise) => promise.then(() => 'written').catch((error) => error);

function deferred() {
  let resolve = (_value?: unknown) => {};
  const promise = new Promise((settle) => (resolve = settle));
  return { promise, resolve };
}

function behindCompression(handler) {
  const app = express().use(compression());
  return app.use((request, response) => handler(request, response.type('text')));
}

describe.each([
  ['node:http', (handler) => handler, 'identity'],
  ['compression, unused', behindCompression, 'identity'],
  ['compression, gzip', behindCompression, 'gzip'],
  ['compression, brotli', behindCompression, 'br'],
])('a reply through %s', (_name, wrap, encoding) => {
  const headers = { 'accept-encoding': encoding };

  test('arrives whole, from any number of calls, and leaves no listener', async () => {
    const values = [1, rows(50_000), ...Array(15).fill(rows(4000)), 2];
    const warnings = [];
    const warn = (warning) => warnings.push(warning.message);
    process.on('warning', warn);
    onTestFinished(() => void process.off('warning', warn));
    const url = await serve(
      wrap(async (_request, response) => {
        for (const value of values) await writeTo(response, value);
        response.end();
      }),
    );
    const reply = await fetch(url, { headers });
    expect(reply.headers.get('content-encoding') ?? 'identity').toBe(encoding);
    expect((await reply.text()) === values.map((value) => stringify(value)).join('')).toBe(true);
    expect(warnings).toEqual([]);
  });

  test('rejects when the client leaves, closes the source, and refuses more', async () => {
    const outcomes = deferred();
    let isClosed = false;
    function* endless() {
      try {
        for (;;) yield Math.random();
      } finally {
        isClosed = true;
      }
    }
    const url = await serve(
      wrap(async (_request, response) => {
        const first = await outcomeOf(writeTo(response, endless()));
        if (!response.closed) await once(response, 'close');
        const idle = new PassThrough();
        outcomes.resolve([first, await outcomeOf(writeTo(response, 1)), await outcomeOf(writeTo(response, idle))]);
      }),
    );
    get(url, { headers }, (reply) => reply.destroy());
    expect(await outcomes.promise).toEqual(Array(3).fill(expect.any(Error)));
    expect(isClosed).toBe(true);
  });
});

test.each([
  ['takes the buffer of each chunk', (chunk) => structuredClone(chunk, { transfer: [chunk.buffer] })],
  ['reads the whole buffer of each chunk', (chunk) => new Uint8Array(chunk.buffer)],
])('a destination that %s gets the text', async (_name, take) => {
  const chunks = [];
  const value = { text: 'é'.repeat(100_000) };
  await writeTo(new WritableStream({ write: (chunk) => void chunks.push(take(chunk)) }), value);
  expect(Buffer.concat(chunks).toString() === stringify(value)).toBe(true);
});

test('a web byte stream gets the text', async () => {
  const value = { a: 'x'.repeat(200_000) };
  const bytes = new ReadableStream({
    type: 'bytes',
    async start(controller) {
      await writeTo(new WritableStream({ write: (chunk) => controller.enqueue(chunk) }), value);
      controller.close();
    },
  });
  expect((await new Response(bytes).text()) === stringify(value)).toBe(true);
});

describe.each([
  [
    'a Node stream fails',
    () => {
      const stream = sink();
      return [stream, (error) => stream.destroy(error)];
    },
  ],
  [
    'a web stream fails',
    () => {
      let control: WritableStreamDefaultController;
      return [new WritableStream({ start: (controller) => (control = controller) }), (error) => control.error(error)];
    },
  ],
])('when %s while the source is idle', (_name, open) => {
  async function failWhileIdle(source) {
    const [destination, fail] = open();
    const failure = new Error('The line is down');
    const writing = writeTo(destination, { source });
    await nextTurn();
    fail(failure);
    await expect(writing).rejects.toBe(failure);
  }

  test('a Node source is destroyed', async () => {
    const source = new PassThrough();
    await failWhileIdle(source);
    expect(source.destroyed).toBe(true);
  });

  test('a web source is cancelled', async () => {
    const cancel = vi.fn();
    await failWhileIdle(new ReadableStream({ cancel }));
    expect(cancel).toHaveBeenCalledOnce();
  });

  test('an outer generator is closed at once, and the waiting one when it wakes', async () => {
    const [wake, innerClosed] = [deferred(), deferred()];
    let isOuterClosed = false;
    async function* inner() {
      try {
        yield await wake.promise;
      } finally {
        innerClosed.resolve('closed');
      }
    }
    function* outer() {
      try {
        yield inner();
      } finally {
        isOuterClosed = true;
      }
    }
    await failWhileIdle(outer());
    expect(isOuterClosed).toBe(true);
    wake.resolve();
    expect(await innerClosed.promise).toBe('closed');
  });
});

test('a destination that closes without an error rejects too', async () => {
  const destination = sink();
  const writing = writeTo(destination, new PassThrough());
  destination.destroy();
  await expect(writing).rejects.toThrow('The destination closed');
});

test('a web source is read to its end, and unlocked', async () => {
  const source = ReadableStream.from([1, 2]);
  const destination = new PassThrough();
  await writeTo(destination, { source });
  expect([String(destination.read()), source.locked]).toEqual(['{source:[1,2]}', false]);
});

test('an error from another realm is passed on', async () => {
  const failure = runInNewContext("new Error('The disk is full')");
  const destination = new Writable({ write: (_chunk, _encoding, done) => done(failure) });
  await expect(writeTo(destination, 1)).rejects.toBe(failure);
});

test('the failure of a short last write is heard', async () => {
  const missing = createWriteStream(`${scratchFolder()}/no/folder`);
  await expect(writeTo(missing, 1)).rejects.toMatchObject({ code: 'ENOENT' });
  if (!existsSync('/dev/full')) return;
  await expect(writeTo(createWriteStream('/dev/full'), 1)).rejects.toMatchObject({ code: 'ENOSPC' });
});

test('a destination may answer by its callback alone, or by its result and drain alone', async () => {
  const value = rows(20_000);
  const answers = [
    (_stream, done) => void setImmediate(done),
    () => true,
    (stream) => !setImmediate(() => stream.emit('drain')),
  ];
  for (const answer of answers) {
    let text = '';
    const stream = Object.assign(new EventEmitter(), {
      write(chunk, done) {
        text += Buffer.from(chunk);
        return answer(stream, done);
      },
    });
    await writeTo(stream, value);
    expect([text === stringify(value), stream.eventNames()]).toEqual([true, []]);
  }
});
