// Runs the recipes of docs/servers.md as they are printed, and sends them the requests of its table.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { parse } from '../../src/core.js';
import { ROOT } from '../support/processes.js';

const page = readFileSync(`${ROOT}docs/servers.md`, 'utf8');
const exchanges = Array.from(page.matchAll(/^\| `(.+)` \| (\d+) \| `(.+)` \|$/gm), ([, ...cells]) => cells);

const START = `import { createServer } from 'node:http';
  const ports = {};
  for (const name of ['express', 'fastify', 'bulk']) {
    const { app } = await import('./' + name + '.js');
    await app.ready?.();
    const server = app.server ?? createServer(app);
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

test('the table has its rows', () => {
  expect(exchanges).toHaveLength(4);
});

describe.each(['express', 'fastify'])('%s', (server) => {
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
