// Every limit flag, on every command whose help offers it, for a document and for records.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { struple } from '../support/command.js';
import { scratchFile } from '../support/scratch.js';

/** Each way to run a command, with arguments under which it reads the member `a`. */
const RUNS = [
  ['check'],
  ['convert', '--to', 'json'],
  ['get', 'a'],
  ['get', 'a', '--pick', 'b'],
  ['template', '{a}'],
  ['summarize'],
  ['fmt'],
  ['fmt', '--write'],
  ['fix'],
  ['fix', '--write'],
  ['set', 'a', '1'],
  ['set', 'a', '1', '--write'],
  ['remove', 'a'],
];

/** A record that keeps to the limit and one that does not, with any flags that make the limit matter. */
const CASES = {
  'max-depth': { limit: 2, within: '{"a":[1]}', beyond: '{"a":[[1]]}' },
  'max-length': { limit: 40, within: '{"a":"x"}', beyond: `{"a":"${'x'.repeat(50)}"}` },
  'max-integer-digits': { limit: 3, within: '{"a":123}', beyond: '{"a":1234}' },
  'max-keys': {
    limit: 2,
    within: '{"a":1,"b":2}',
    beyond: '{"a":1,"b":2,"c":3}',
    flags: ['--duplicate-keys', 'error'],
  },
  'max-containers': { limit: 3, within: '{"a":[[]]}', beyond: '{"a":[[],[]]}' },
  'max-value-length': { limit: 20, within: '{"a":"x"}', beyond: `{"a":"${'x'.repeat(50)}"}` },
};

async function limitsOffered(command) {
  const { stdout } = await struple([command, '--help']);
  return Array.from(stdout.matchAll(/^ {2}--(max-[a-z-]+) <n>/gm), ([, name]) => name).filter(
    // This one bounds a count of findings, and not the input.
    (name) => name !== 'max-warnings',
  );
}

async function outcome(args, text) {
  const file = scratchFile('input', text);
  const { status, stdout, stderr } = await struple([...args, file]);
  return { status, said: stdout + stderr, isUnchanged: readFileSync(file, 'utf8') === text };
}

const table = [];
for (const run of RUNS) for (const name of await limitsOffered(run[0])) table.push([run.join(' '), name, run]);

test('the table has every command that offers a limit', async () => {
  const commands = Array.from(
    (await struple(['--help'])).stdout.matchAll(/^ {2}([a-z]+) \[options\]/gm),
    ([, name]) => name,
  );
  const limited = [];
  for (const command of commands) if ((await limitsOffered(command)).length > 0) limited.push(command);
  expect(limited.sort()).toEqual([...new Set(RUNS.map(([command]) => command))].sort());
});

describe.each([[[]], [['--lines']]])('with %j', (mode) => {
  // Enough records that together they pass each limit, and that the kernel takes some.
  const inputOf = (good, last) => `${mode.length > 0 ? `${good}\n`.repeat(50) : ''}${last}\n`;

  test.each(table.filter(([, name]) => name !== 'max-diagnostics'))('%s --%s', async (_label, name, run) => {
    const { limit, within, beyond, flags = [] } = CASES[name];
    const args = [...run, ...mode, ...flags, `--${name}`, String(limit)];
    expect(await outcome(args, inputOf(within, within))).toMatchObject({ status: 0 });
    const refusal = {
      status: 1,
      said: expect.stringContaining(`raise --${name} to allow it [${name}]`),
      isUnchanged: true,
    };
    expect(await outcome(args, inputOf(within, beyond))).toEqual(refusal);
  });

  test.each(table.filter(([, name]) => name === 'max-diagnostics'))('%s --%s', async (_label, name, run) => {
    const bad = `[${Array(5).fill('1e999')}]`;
    const { status, said } = await outcome([...run, ...mode, `--${name}`, '3'], inputOf('1', bad));
    expect([status, said.match(/: error: /g).length]).toEqual([1, 3]);
    expect(said).toContain('raise --max-diagnostics');
  });
});

test.each([[['fmt', '--check', '--lines']], [['fmt', '--check']], [['check']], [['fix']], [['set', 'a', '1']]])(
  '%j stops an endless pipe at --max-length',
  async (args) => {
    function* endless() {
      if (!args.includes('--lines')) yield '[';
      for (let count = 0; count < 1000; count++) yield args.includes('--lines') ? '1\n'.repeat(50) : '1,\n'.repeat(50);
      throw new Error('The command read on, far past its limit');
    }
    const { status, stdout, stderr } = await struple([...args, '--max-length', '1000'], { stdin: endless() });
    expect([status, stdout + stderr]).toEqual([1, expect.stringContaining('[max-length]')]);
  },
);

test.each(['max-depth', 'max-length', 'max-integer-digits', 'max-keys'])(
  '--skip-invalid passes over a record that is past --%s',
  async (name) => {
    const { limit, within, beyond, flags = [] } = CASES[name];
    const args = ['get', 'a', '--count', '--skip-invalid', ...flags, `--${name}`, String(limit)];
    const result = await struple(args, { stdin: [within, beyond, within].join('\n') });
    expect(result).toMatchObject({ status: 0, stdout: '2\n', stderr: expect.stringMatching(`:2:.*\\[${name}\\]`) });
  },
);
