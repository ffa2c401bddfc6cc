// The cost check is too slow for `npm test`. This makes sure that it would measure something.
import { expect, test } from 'vitest';
import { validate } from '../../src/core.js';
import { struple } from '../support/command.js';
import { scratchFile } from '../support/scratch.js';
import { excessGrowth } from './cost/growth.js';
import { generatedInput, HARD_INPUTS } from './cost/inputs.js';
import { JOBS } from './cost/jobs.js';

test.each(Object.keys(JOBS))('the job %s takes a valid input', async (job) => {
  const text = '{"a": "x"}\n';
  expect(await JOBS[job]({ text, bytes: Buffer.from(text), file: scratchFile('a.struple', text) })).toBeUndefined();
});

test('every command that reads has a job', async () => {
  const { stdout } = await struple(['--help']);
  const commands = Array.from(stdout.matchAll(/^ {2}(?!struple|help|diagrams|lsp)([a-z]+) /gm), ([, name]) => name);
  const covered = Object.keys(JOBS).flatMap((job) => /^struple (\w+)/.exec(job)?.[1] ?? []);
  expect(new Set(covered)).toEqual(new Set(commands));
});

test('quadratic growth fails, and linear growth and noise pass', () => {
  const small = { seconds: 0.1, bytes: 30e6 };
  expect(excessGrowth(small, { seconds: 10, bytes: 300e6 }, 10)).toContain('time');
  expect(excessGrowth(small, { seconds: 1, bytes: 3000e6 }, 10)).toContain('memory');
  expect(excessGrowth(small, { seconds: 1.3, bytes: 400e6 }, 10)).toBeUndefined();
  expect(excessGrowth(small, { seconds: 0.4, bytes: 60e6 }, 2)).toContain('time');
  expect(excessGrowth(small, { seconds: 0.22, bytes: 70e6 }, 2)).toBeUndefined();
  expect(excessGrowth({ seconds: 0.001, bytes: 0 }, { seconds: 0.1, bytes: 30e6 }, 10)).toBeUndefined();
});

test('inputs have the size asked for, and are both valid and invalid', () => {
  const generated = Array.from({ length: 40 }, (_, seed) => generatedInput(seed));
  for (const { name, make } of [...HARD_INPUTS, ...generated]) {
    expect(Buffer.byteLength(make(200_000)) / 200_000, name).toBeCloseTo(1, 1);
  }
  const valid = generated.filter(({ make }) => validate(make(200)).every(({ severity }) => severity !== 'error'));
  expect(valid.length).toBeGreaterThan(10);
  expect(valid.length).toBeLessThan(30);
});
