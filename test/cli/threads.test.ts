// Any number of threads gives the output, the messages and the status of one.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Pool } from '../../src/files/threads/pool.js';
import { forSeeds } from '../support/checks.js';
import { struple } from '../support/command.js';
import { pick } from '../support/documents.js';
import { COMMAND } from '../support/processes.js';
import { scratchFile } from '../support/scratch.js';
import { SEEDS } from '../support/streams.js';

const record = (id) => `{"id":${id},"name":"é🙂 ${id % 7}","f":"=${id % 3}","tags":[${id % 5}],"k${id % 40}":null}`;
const GOOD_ODDITIES = [
  '{"id": 1,\n "name": "spans\nlines", "tags": [\n{"id":2}\n]}',
  `{"id": 3, "name": "${'{\\"id\\": 4}\n'.repeat(200)}"}`,
  `[\n${'{"id":5}\n,\n'.repeat(150)}[]]`,
  '{"id":6}{"id":7}',
  '\n'.repeat(900),
  ...['ERROR: 503', '12', '"text"', '{id: 8, id: 9}', '{"id":10}\r', '\ufeff{"id":11}', '\u001e', '\u001e{"id":12}'],
];
const MISTAKES = ['{"id": 1,}', '{"id": "cut', ', 1', ']', ': 1', '{"id": True}', '\0\0\0', '\u001e\n12\u001e'];
const SCHEMA = JSON.stringify({ properties: { id: { not: { const: 1777 } } } });

function randomFile(random) {
  const lines = Array.from({ length: 2600 }, (_, id) => record(id));
  // The threads start after the first 64 kB.
  const place = () => 900 + random(lines.length - 900);
  for (let count = random(4); count > 0; count--) lines[place()] = pick(random, GOOD_ODDITIES);
  for (let count = pick(random, [0, 0, 1, 3]); count > 0; count--) lines[place()] = pick(random, MISTAKES);
  const whole = `${lines.join('\n')}\n`;
  return random(4) ? whole : whole.slice(0, -1 - random(30));
}

test('on records that span lines, bad records and a cut-off end', async () => {
  const schema = scratchFile('schema.json', SCHEMA);
  const commands = [
    ['get', 'name'],
    ['get', '$', '--columns', 'id,f,absent', '--to', 'csv'],
    ['get', '$', '--where', '@.tags[0] == 1', '--count'],
    ['get', 'id', '--skip-invalid'],
    ['template', '{id}: {name}'],
    ['template', '{id}', '--missing', '-', '--skip-invalid'],
    ['convert', '--to', 'struple'],
    ['summarize', '--skip-invalid'],
    ['check', '--reporter', 'json'],
    ['check', '--schema', schema],
  ];
  const cases = [];
  forSeeds(Math.ceil(SEEDS / 2.5), (random) => {
    const file = scratchFile(pick(random, ['a.ndjson', 'a.log']), randomFile(random));
    const env = { STRUPLE_PART_LENGTH: `${pick(random, [90, 300, 1000, 4000])}` };
    cases.push({
      args: [...commands[cases.length % commands.length], '--lines', file],
      env,
      threads: `${2 + random(3)}`,
    });
  });
  const asking = vi.spyOn(Pool.prototype, 'partAt');
  onTestFinished(() => asking.mockRestore());
  const statuses = new Set();
  for (const { args, env, threads } of cases) {
    const { bytes: _one, ...alone } = await struple([...args, '--threads', '1'], { env });
    const { bytes: _other, ...together } = await struple([...args, '--threads', threads], { env });
    expect(together, `${args.join(' ')} ${env.STRUPLE_PART_LENGTH}`).toEqual(alone);
    statuses.add(alone.status);
  }
  expect([...statuses].sort()).toEqual([0, 1]);
  expect(asking.mock.settledResults.filter(({ value }) => value).length).toBeGreaterThan(cases.length * 50);
});

describe('as a process', () => {
  const COUNT = 300_000;
  const contents = `${Array.from({ length: COUNT }, (_, id) => record(id)).join('\n')}\n`;
  const ids = `${Array.from({ length: COUNT }, (_, id) => id).join('\n')}\n`;
  const env = { ...process.env, STRUPLE_PART_LENGTH: '20000' };
  const argv = (args, preload = '') => {
    const file = scratchFile('a.ndjson', contents);
    return ['--import', `data:text/javascript,${encodeURIComponent(preload)}`, COMMAND, ...args, file];
  };
  const start = (...args) => spawn(process.execPath, argv([...args, '--threads', '3']), { env });
  /** Runs this in each worker, before each part that it hands in. */
  const inWorkers = (code) => `import { parentPort } from 'node:worker_threads'; import { writeSync } from 'node:fs';
    const post = parentPort?.postMessage.bind(parentPort); let count = 0;
    if (post) parentPort.postMessage = (message) => { count++; ${code}; post(message); };`;
  const TELLS = inWorkers("if (count === 1 && message[1]) writeSync(2, 'a worker read a part\\n')");
  const run = (args, preload, given = env) =>
    spawnSync(process.execPath, argv(args, preload), { env: given, encoding: 'utf8', maxBuffer: Infinity });

  test.each([
    [['get', 'id']],
    [['get', 'id', '--skip-invalid']],
    [['template', '{id}']],
    [['convert', '--to', 'struple']],
    [['summarize']],
    [['check', '--quiet', '--schema', 'docs/examples/anything.json']],
  ])('workers serve %j as one thread would', async (given) => {
    const args = given.map((arg) => (arg.endsWith('anything.json') ? scratchFile('schema.json', '{}') : arg));
    // The main thread pauses at each turn, so that a worker has time to start.
    const slow = `${TELLS} if (!post) setInterval(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3), 1).unref();`;
    const { stdout, stderr, status } = run([...args, '--threads', '2'], slow);
    expect([status, stderr]).toEqual([0, 'a worker read a part\n']);
    expect(stdout === run([...args, '--threads', '1']).stdout).toBe(true);
  });

  test('a small file starts no worker', () => {
    const starts =
      "import { isMainThread } from 'node:worker_threads'; import { writeSync } from 'node:fs'; if (!isMainThread) writeSync(2, 'started');";
    expect(run(['get', 'id', '--threads', '4'], starts, process.env)).toMatchObject({ status: 0, stderr: '' });
  });

  test.each(['process.exit(3)', "throw new Error('lost')"])('a worker that ends by %s loses nothing', (death) => {
    const { stdout, stderr, status } = run(['get', 'id', '--threads', '3'], inWorkers(`if (count === 2) ${death}`));
    expect([status, stderr, stdout === ids]).toEqual([0, '', true]);
  });

  test('a closed pipe ends it quietly', async () => {
    const child = start('convert', '--to', 'struple');
    let length = 0;
    child.stdout.on('data', (chunk) => {
      length += chunk.length;
      if (length > 3e6) child.stdout.destroy();
    });
    expect(await Promise.all([text(child.stderr), once(child, 'close')])).toEqual(['', [0, null]]);
  });

  test('Ctrl-C ends it', async () => {
    const child = start('convert', '--to', 'struple');
    let length = 0;
    child.stdout.on('data', (chunk) => {
      length += chunk.length;
      if (length > 3e6) child.kill('SIGINT');
    });
    expect(await Promise.all([text(child.stderr), once(child, 'close')])).toEqual(['', [null, 'SIGINT']]);
  });

  test('a slow reader gets all of it, in order', async () => {
    const child = start('get', 'id');
    const closed = once(child, 'close');
    const chunks = [];
    for await (const chunk of child.stdout) await sleep(chunks.push(chunk) % 8 === 0 ? 150 : 1);
    expect([Buffer.concat(chunks).toString() === ids, await closed]).toEqual([true, [0, null]]);
  });
});
