import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { struple } from '../support/command.js';
import { scratchFolder } from '../support/scratch.js';

function project(files) {
  const root = scratchFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  return root;
}

/** The files that are found valid, by their paths under the root. */
async function validIn(root, ...args) {
  const { stdout } = await struple(['check', ...args.map((path) => path.replace(/^!?/, (not) => `${not}${root}/`))]);
  return Array.from(stdout.matchAll(/^(.*): valid$/gm), ([, path]) => path.slice(root.length + 1));
}

test('each file of a folder is read as its name says, and the rest is counted', async () => {
  const root = project({
    'a.json': '{a: 1}',
    'b.struple': 'a: 1, a: 2',
    'c.jsonl': '{}\n{}\n',
    'd.txt': 'prose',
    '.vscode/settings.json': '// note\n{}',
    'sub/tsconfig.base.json': '{"a": 1,}',
  });
  expect(await validIn(root, '')).toEqual(['.vscode/settings.json', 'b.struple', 'c.jsonl', 'sub/tsconfig.base.json']);
  expect(await struple(['check', root])).toMatchObject({
    status: 1,
    stderr: 'Checked 5 files: 1 error in 1 file, 1 warning\n',
  });
  expect(await struple(['check', '-q', `${root}/*/*.json`])).toMatchObject({ status: 0, stdout: '', stderr: '' });
});

test('what is ignored is left out, unless it is named', async () => {
  const names = ['a.json', 'a.tmp.json', 'build/b.json', 'node_modules/p/c.json', '.git/d.json', 'sub/keep.tmp.json'];
  const root = project({
    ...Object.fromEntries(names.map((name) => [name, '1'])),
    '.gitignore': '*.tmp.json\r\n/build/\r\n',
    'sub/.gitignore': '!keep.*',
  });
  expect(await validIn(root, '')).toEqual(['a.json', 'sub/keep.tmp.json']);
  expect(await validIn(root, '**/*.json', '!sub')).toEqual(['a.json']);
  expect(await validIn(root, 'node_modules', 'build', 'a.tmp.json')).toEqual([names[3], names[2], names[1]]);
});

test('finding no file is status 2', async () => {
  const root = project({ 'a.txt': '1' });
  for (const path of [root, `${root}/*.json`]) expect((await struple(['check', path])).status).toBe(2);
});

test('links that loop or lead nowhere do not end the run', async () => {
  const root = project({ 'z.json': '1' });
  symlinkSync(root, join(root, 'again'));
  symlinkSync('itself.json', join(root, 'itself.json'));
  symlinkSync('absent', join(root, 'lost.json'));
  const { status, stdout, stderr } = await struple(['check', root]);
  expect([status, stdout]).toEqual([2, `${root}/z.json: valid\n`]);
  expect(stderr).toMatch(/itself\.json: .*\n.*lost\.json: .*\nChecked 3 files: no errors, 2 files not read/);
});

test('--reporter github escapes names and messages, and gives paths from the top of the repository', async () => {
  const root = project({ 'sub/a,b:c%\n.json': '{"50%": 1, "50%": 2,}', 'good.json': '1' });
  const { status, stdout } = await struple(['check', root, '--reporter', 'github'], {
    env: { GITHUB_WORKSPACE: root },
  });
  const file = 'file=sub/a%2Cb%3Ac%25%0A.json';
  expect([status, ...stdout.split('\n')]).toEqual([
    1,
    expect.stringContaining(`::warning ${file},line=1,col=12,title=duplicate-key::Duplicate key "50%25", first`),
    expect.stringContaining(`::error ${file},line=1,col=20,title=trailing-comma::`),
    '',
  ]);
});

test.each([[['check', '\u001b[2J\u202e']], [['check', '\u001b[2J*']], [['check', '--\u001b[2J']], [['\u009b']]])(
  'the arguments %j do not reach the terminal raw',
  async (args) => {
    const { status, stderr } = await struple(args);
    expect([status, stderr.replaceAll('\n', '').match(/[\p{Cc}\p{Cf}]/u)]).toEqual([2, null]);
  },
);
