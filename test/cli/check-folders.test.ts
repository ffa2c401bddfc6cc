import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findFiles } from '../../src/files/find-files.js';
import { forSeeds } from '../support/checks.js';
import { struple } from '../support/command.js';
import { pick } from '../support/documents.js';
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

test.each([
  [
    ['', '!app/[id]'],
    ['app/(shop)/a.json', 'app/i/a.json', 'app/shop/a.json'],
  ],
  [
    ['', '!**/[id]', '!app/(shop)/*.json'],
    ['app/i/a.json', 'app/shop/a.json'],
  ],
  [['app/(shop)/*.json'], ['app/(shop)/a.json']],
  [['*/(shop)/*.json'], ['app/(shop)/a.json']],
  [['app/[id]/*.json'], ['app/[id]/a.json']],
  [['**/[id]/a.json'], ['app/[id]/a.json']],
  [['app/[ij]/*.json'], ['app/i/a.json']],
  [['app/{i,shop}/a.json'], ['app/i/a.json', 'app/shop/a.json']],
  [['app/!(i|shop)/'], ['app/(shop)/a.json', 'app/[id]/a.json']],
])('in %j, a name that exists is taken literally', async (args, found) => {
  const root = project(Object.fromEntries(['[id]', 'i', '(shop)', 'shop'].map((name) => [`app/${name}/a.json`, '1'])));
  expect(await validIn(root, ...args)).toEqual(found);
});

describe('what is ignored is what git ignores', () => {
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: '1' };
  const git = (cwd, ...args) => execFileSync('git', args, { cwd, env, stdio: 'pipe' });
  const ignoredByGit = (cwd, names) =>
    spawnSync('git', ['check-ignore', '--stdin'], { cwd, env, input: names.join('\n'), encoding: 'utf8' })
      .stdout.split('\n')
      .filter(Boolean);
  const found = async (folder) =>
    (await findFiles([folder], { onFailure() {} })).map(({ path }) => path.slice(folder.length + 1)).sort();

  test('in a folder that a nearer rule takes back', async () => {
    const files = {
      '.gitignore': 'out/\n*.tmp.json',
      'p/.gitignore': '!out/',
      'p/out/a.json': '1',
      'p/out/b.tmp.json': '1',
    };
    const root = project(files);
    git(root, 'init');
    expect(ignoredByGit(join(root, 'p/out'), ['a.json', 'b.tmp.json'])).toEqual(['b.tmp.json']);
    expect(await found(join(root, 'p/out'))).toEqual(['a.json']);
  });

  test('in a nested repository, and in a linked worktree', async () => {
    const root = project({ '.gitignore': 'data/', 'data/a.json': '1', 'sub/data/a.json': '1', 'sub/own.json': '1' });
    const sub = join(root, 'sub');
    for (const folder of [root, sub]) git(folder, 'init', '--template=');
    mkdirSync(join(sub, '.git/info'));
    writeFileSync(join(sub, '.git/info/exclude'), 'own.json');
    git(sub, '-c', 'user.name=a', '-c', 'user.email=a@example.com', 'commit', '--allow-empty', '-m', 'Start');
    git(sub, 'worktree', 'add', '../linked');
    for (const name of ['own.json', 'b.json']) writeFileSync(join(root, 'linked', name), '1');
    expect(ignoredByGit(sub, ['data/a.json', 'own.json'])).toEqual(['own.json']);
    expect(ignoredByGit(join(root, 'linked'), ['b.json', 'own.json'])).toEqual(['own.json']);
    expect(await found(root)).toEqual(['linked/b.json', 'sub/data/a.json']);
  });

  test('under random rules, from each folder', async () => {
    const folders = ['', 'p/', 'out/', 'p/out/', 'p/out/q/'];
    const names = folders.flatMap((folder) => [`${folder}a.json`, `${folder}b.tmp.json`]);
    const root = project(Object.fromEntries([...names, '.git/info/exclude'].map((name) => [name, ''])));
    git(root, 'init');
    const patterns = [
      'out/',
      'out',
      '/out',
      '*.tmp.json',
      'a.json',
      '/a.json',
      'p/out/',
      'out/*',
      'out/**',
      '**/q',
      '*',
      '*/',
    ];
    const cases = [];
    forSeeds(150, (random) => {
      const rule = () => pick(random, ['', '', '!']) + pick(random, patterns);
      const ruleFiles = ['.git/info/exclude', '.gitignore', 'p/.gitignore', 'p/out/.gitignore'];
      cases.push(ruleFiles.map((path) => [path, Array.from({ length: random(3) }, rule).join('\n')]));
    });
    for (const rules of cases) {
      for (const [path, text] of rules) writeFileSync(join(root, path), text);
      const ignored = ignoredByGit(root, [...names, ...folders.slice(1).map((folder) => folder.slice(0, -1))]);
      // A folder that is ignored is searched all the same when it is named.
      for (const folder of folders.filter((name) => !ignored.includes(name.slice(0, -1)))) {
        const kept = names.filter((name) => name.startsWith(folder) && !ignored.includes(name));
        const expected = kept.map((name) => name.slice(folder.length)).sort();
        expect(await found(resolve(root, folder)), JSON.stringify([folder, rules])).toEqual(expected);
      }
    }
  });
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
