// Runs the recipes of docs/servers.md as they are printed, and sends them the requests of its table.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { parse } from '../../src/core.js';
import { ROOT } from '../support/processes.js';
import { serve } from '../support/servers.js';

const page = readFileSync(`${ROOT}docs/servers.md`, 'utf8');
const exchanges = Array.from(page.matchAll(/^\| `(.+)` \| (\d+) \| `(.+)` \|$/gm), ([, ...cells]) => cells);

/** It also serves the fetch handler, as a platform would, and counts the requests that a recipe is still reading. */
const START = `import { createServer } from 'node:http';
  import { fetchOrder } from './client.js';
  import handler from './handler.js';

  async function serveHandler(incoming, outgoing) {
    const { method, headers } = incoming;
    const body = ReadableStream.from(incoming);
    const reply = await handler.fetch(new Request('http://127.0.0.1' + incoming.url, { method, headers, body, duplex: 'half' }))
      .catch(() => new Response('', { status: 500 }));
    outgoing.writeHead(reply.status, { connection: 'close' }).end(await reply.text());
  }

  async function serveClient(incoming, outgoing) {
    const types = ({ id, count }) => [typeof id, String(id), typeof count];
    const outcome = await fetchOrder(incoming.headers.url).then(types, (error) => [error.code ?? error.message]);
    outgoing.end(JSON.stringify(outcome));
  }

  const servers = { handler: createServer(serveHandler), client: createServer(serveClient) };
  for (const name of ['express', 'fastify', 'bulk']) {
    const { app } = await import('./' + name + '.js');
    await app.ready?.();
    servers[name] = app.server ?? createServer(app);
  }
  const ports = {};
  let reading = 0;
  servers.counter = createServer((_, outgoing) => outgoing.end(String(reading)));
  for (const [name, server] of Object.entries(servers)) {
    server.prependListener('request', (incoming) => {
      if (!incoming.headers.counted) return;
      const iterate = incoming[Symbol.asyncIterator].bind(incoming);
      incoming[Symbol.asyncIterator] = async function* () {
        reading++;
        try { yield* iterate(); } finally { reading--; }
      };
    });
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    ports[name] = server.address().port;
  }
  process.on('disconnect', () => process.exit()).send(ports);`;

let ports = {};

beforeAll(async () => {
  const project = mkdtempSync(join(tmpdir(), 'struple-'));
  for (const [, name, code] of page.matchAll(/^```js\n\/\/ (\S+)\n(.*?)^```/gms))
    writeFileSync(join(project, name), code);
  writeFileSync(join(project, 'start.js'), START);
  writeFileSync(join(project, 'package.json'), '{"type": "module"}');
  mkdirSync(join(project, 'node_modules'));
  for (const name of ['struple', 'compression', 'express', 'fastify', 'zod']) {
    symlinkSync(
      name === 'struple' ? ROOT : `${ROOT}node_modules/${name}`,
      join(project, 'node_modules', name),
      'junction',
    );
  }
  const env = { ...process.env, NODE_ENV: 'test' };
  const servers = spawn(process.execPath, ['start.js'], { cwd: project, env, stdio: ['ignore', 2, 2, 'ipc'] });
  const failed = once(servers, 'exit').then(([status]) =>
    Promise.reject(new Error(`The servers ended with ${status}`)),
  );
  [ports] = await Promise.race([once(servers, 'message'), failed]);
  return () => {
    servers.disconnect();
    rmSync(project, { recursive: true });
  };
}, 60_000);

async function post(server, path, body, type = 'application/json') {
  const headers = type ? { 'content-type': type } : {};
  const reply = await fetch(`http://127.0.0.1:${ports[server]}${path}`, { method: 'POST', body, headers });
  return { status: reply.status, text: await reply.text() };
}

const codesOf = ({ status, text }) => [status, ...JSON.parse(text).errors.map(({ code }) => code)];

/** Starts a request by hand. `closed` gives all that the server sent. */
function upload(server, header) {
  const socket = connect(ports[server], '127.0.0.1').on('error', () => {});
  onTestFinished(() => socket.destroy());
  let reply = '';
  socket.on('data', (chunk) => (reply += chunk));
  socket.write(`POST /orders HTTP/1.1\r\nhost: a\r\ncounted: 1\r\ncontent-type: application/json\r\n${header}\r\n\r\n`);
  return { socket, closed: new Promise((resolve) => socket.on('close', () => resolve(reply))) };
}

/** Writes a piece every few milliseconds until the other side closes. */
function writeForever(stream, piece) {
  const timer = setInterval(() => stream.write(piece), 5);
  return new Promise((resolve) => stream.on('close', resolve)).then(() => clearInterval(timer));
}

const requestsBeingRead = () =>
  expect.poll(async () => Number(await (await fetch(`http://127.0.0.1:${ports.counter}`)).text()), { timeout: 30_000 });

test('the table has its rows', () => {
  expect(exchanges).toHaveLength(4);
});

describe.each(['handler', 'express', 'fastify'])('%s', (server) => {
  test.each(exchanges)('answers %s with %s', async (body, status, reply) => {
    const answer = await post(server, '/orders', body);
    const shortened = answer.text.replace(/"message":"(?:[^"\\]|\\.)+"/g, '"message":"…"');
    expect([answer.status, shortened]).toEqual([Number(status), reply]);
  });

  test.each([
    ['max-depth', `${'['.repeat(33)}${']'.repeat(33)}`],
    ['max-integer-digits', '1'.repeat(41)],
    ['duplicate-key', '{"id": 1, "id": 2, "items": []}'],
    ['prototype-key', '{"constructor": {"prototype": {}}}'],
    ['not-json', '{id: 1, "items": []}'],
    ['invalid-encoding', Buffer.from('"\xff"', 'latin1')],
    ['empty-input', ''],
  ])('refuses a body with %s', async (code, body) => {
    expect(codesOf(await post(server, '/orders', body))).toEqual([400, code]);
  });

  test('refuses a large body, another type and no body', async () => {
    expect((await post(server, '/orders', ' '.repeat(100_001))).status).toBe(413);
    expect((await post(server, '/orders', '{}', 'text/plain')).status).toBe(415);
    expect((await post(server, '/orders', undefined, '')).status).toBe(415);
  });

  test('refuses a body that never ends, and closes the connection', async () => {
    const { socket, closed } = upload(server, 'transfer-encoding: chunked');
    await writeForever(socket, `2000\r\n${' '.repeat(0x2000)}\r\n`);
    expect(await closed).toMatch(/^HTTP\/1.1 413 .*max-length/s);
    await requestsBeingRead().toBe(0);
  });

  test('refuses a body that is cut off, even after a whole value', async () => {
    expect(codesOf(await post(server, '/orders', '{"id": 1, "count": 2'))).toEqual([400, 'unexpected-end']);
    const { socket, closed } = upload(server, 'content-length: 99');
    socket.end('{"id": 1, "count": 2}');
    expect(await closed).not.toContain(' 201 ');
  });

  test('stops reading when the client leaves, and serves the next', async () => {
    const { socket } = upload(server, 'content-length: 99');
    socket.write('{"id": 1');
    await requestsBeingRead().toBe(1);
    socket.destroy();
    await requestsBeingRead().toBe(0);
    expect((await post(server, '/orders', '{"id": 1, "count": 2}')).status).toBe(201);
  });
});

describe('the client', () => {
  const outcomeOf = async (handler) =>
    (await fetch(`http://127.0.0.1:${ports.client}`, { headers: { url: await serve(handler) } })).json();

  test.each(['7', '18446744073709551615'])('gets the id %s as a bigint, and the count as a number', async (id) => {
    expect(await outcomeOf((_, reply) => reply.end(`{"id": ${id}, "count": 2}`))).toEqual(['bigint', id, 'number']);
  });

  test('leaves a reply that never ends', async () => {
    let left = Promise.resolve('never asked');
    expect(await outcomeOf((_, reply) => (left = writeForever(reply, ' '.repeat(10_000))))).toEqual(['max-length']);
    expect(await left).toBeUndefined();
  });

  test('refuses a reply that is cut off, an empty one and a failure', async () => {
    const cutOff = (_, reply) => reply.write('{"id": 1, "count": 2}', () => reply.socket.end());
    expect(await outcomeOf(cutOff)).toEqual(['terminated']);
    expect(await outcomeOf((_, reply) => reply.writeHead(204).end())).toEqual(['empty-input']);
    expect(await outcomeOf((_, reply) => reply.writeHead(502).end('<html>'))).toEqual(['Status 502']);
  });
});

test('an upload is counted, and a bad one gets its reply', async () => {
  expect(await post('bulk', '/rows', `[${'{"a": 1},'.repeat(50_000)}2]`)).toEqual({
    status: 200,
    text: '{"count":50001}',
  });
  expect(codesOf(await post('bulk', '/rows', '[1, 2,]'))).toEqual([400, 'trailing-comma']);
  expect(codesOf(await post('bulk', '/rows', `[[${'0,'.repeat(6000)}0]]`))).toEqual([400, 'max-value-length']);
});

test('a long reply is compressed and exact', async () => {
  const reply = await fetch(`http://127.0.0.1:${ports.bulk}/rows`);
  const { rows } = parse(await reply.text(), { dialect: 'json' });
  expect([reply.headers.get('content-encoding'), rows.length, rows[1]]).toEqual([
    'gzip',
    10_000,
    { id: 2n ** 63n + 1n },
  ]);
});
