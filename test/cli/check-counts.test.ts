import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../conformance/random.js';
import { struple } from '../support/command.js';
import { scratchFile } from '../support/scratch.js';

describe('--max-warnings', () => {
  const twice = '{"a": 1, "a": 2, "a": 3}';

  test.each([
    ['1', 1],
    ['2', 0],
    ['-1', 0],
    ['1.5', 2],
  ])('of %s, with two warnings, gives the status %i', async (most, status) => {
    expect(await struple(['check', '--max-warnings', most], { stdin: twice })).toMatchObject({ status });
  });

  test('counts over all files, and says why the check failed', async () => {
    const files = [scratchFile('a.json', twice), scratchFile('b.ndjson', twice)];
    const { status, stdout, stderr } = await struple(['check', ...files, '--max-warnings', '3', '--reporter', 'json']);
    expect([status, JSON.parse(stdout).length]).toEqual([1, 4]);
    expect(stderr).toMatch(/found 4 warnings, and --max-warnings allows 3\n$/);
  });

  test.each([[['--schema', 'SCHEMA']], [['--own-schema']]])('counts the warning of %j', async (flags) => {
    const args = flags.map((flag) => (flag === 'SCHEMA' ? scratchFile('s.json', '{"requried": []}') : flag));
    const statusWith = async (most) =>
      (await struple(['check', ...args, '--max-warnings', most], { stdin: '{}' })).status;
    expect([await statusWith('0'), await statusWith('1')]).toEqual([1, 0]);
  });
});

test('among many records, exactly the wrong ones are reported', async () => {
  const schema = scratchFile('s.json', '{"properties": {"id": {"format": "int64"}}, "type": "object"}');
  const random = seededRandom(1);
  const kinds = [
    ['{"id": 9223372036854775808}', 'schema'],
    ['[]', 'schema'],
    ['{"id": 1}{"id": 0.5}', 'schema'],
    ['id: 0.5', 'schema'],
    ['{"id": 1,}', 'trailing-comma'],
    [''],
  ];
  const good = ['{"id": 9223372036854775807, "name": "é"}'];
  const lines = Array.from({ length: 40_000 }, () => (random(200) ? good : kinds[random(kinds.length)]));
  const file = scratchFile('a.log', lines.map(([text]) => `${text}\n`).join(''));
  const { stdout } = await struple(['check', file, '--lines', '--schema', schema, '--reporter', 'json']);
  const errors = JSON.parse(stdout).filter(({ severity }) => severity === 'error');
  expect(errors.map(({ line, code }) => `${line} ${code}`)).toEqual(
    lines.flatMap(([, code], index) => (code ? `${index + 1} ${code}` : [])),
  );
});
