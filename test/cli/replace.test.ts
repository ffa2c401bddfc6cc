import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { InputFile } from '../../src/files/input-file.js';
import { changeFile } from '../../src/files/save/change-file.js';
import { struple } from '../support/command.js';
import { COMMAND, ROOT } from '../support/processes.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';

const read = (path) => fs.readFileSync(path, 'utf8');
const isRoot = process.getuid?.() === 0;

function shell(script, cwd) {
  const command = `struple() { "${process.execPath}" "${COMMAND}" "$@"; }; ${script}`;
  return spawnSync('sh', ['-c', command], { cwd, encoding: 'utf8', timeout: 60_000 });
}

test.each([
  ['-o /dev/stdout >> log', 'old\n{"a":1}\n'],
  ['-o /dev/stderr 2>> log', 'old\n{"a":1}\n'],
  ['-o /dev/fd/3 3>> log', 'old\n{"a":1}\n'],
  ['-o link >> log', 'old\n{"a":1}\n'],
  ['-o /dev/stdout | cat >> log', 'old\n{"a":1}\n'],
  ['-o /dev/null', 'old\n'],
])('convert %s writes to what is open', (target, expected) => {
  const log = scratchFile('log', 'old\n');
  const { ino } = fs.statSync(log);
  fs.symlinkSync('/dev/stdout', join(dirname(log), 'link'));
  expect(shell(`echo a:1 | struple convert --to json ${target}`, dirname(log))).toMatchObject({ status: 0 });
  expect([read(log), fs.statSync(log).ino]).toEqual([expected, ino]);
});

test('a descriptor keeps its position for the next writer, and a socket is written to', () => {
  const folder = scratchFolder();
  shell('{ echo before; echo 1 | struple convert --to json -o /dev/stdout; echo after; } > log', folder);
  expect(read(join(folder, 'log'))).toBe('before\n1\nafter\n');
  expect(shell('echo 1 | struple convert --to json -o /dev/stdout', folder).stdout).toBe('1\n');
});

test('a named pipe is written to, and stays a pipe', async () => {
  const pipe = join(scratchFolder(), 'pipe');
  execFileSync('mkfifo', [pipe]);
  const received = fs.promises.readFile(pipe, 'utf8');
  await struple(['convert', '--to', 'json', '-o', pipe], { stdin: 'a:1' });
  expect([await received, fs.statSync(pipe).isFIFO()]).toEqual(['{"a":1}\n', true]);
});

test.each(['fmt', 'fix', 'set a 2'])('%s --write reads a named pipe once, and refuses it', (command) => {
  const text = command === 'fix' ? '[1,]' : 'a:1';
  const { status, stderr } = shell(`mkfifo p; echo '${text}' > p & struple ${command} p --write`, scratchFolder());
  expect([status, stderr]).toEqual([2, 'struple: p: left alone: only regular files can be changed in place\n']);
});

test('--write refuses a descriptor', () => {
  const file = scratchFile('a', 'a:1');
  const { status, stderr } = shell('struple fmt --write /dev/stdin < a', dirname(file));
  expect([status, stderr, read(file)]).toEqual([2, expect.stringContaining('only regular files'), 'a:1']);
});

test.each([
  ['longer', '[1]', '[\n  1\n]\n'],
  ['shorter', `[${' '.repeat(50)}]`, '[]\n'],
])('hard links stay one file when it gets %s', async (_size, before, after) => {
  const file = scratchFile('a', before);
  fs.linkSync(file, `${file}2`);
  expect(await struple(['fmt', '--write', file])).toMatchObject({ status: 0, stderr: '' });
  expect([read(`${file}2`), fs.statSync(file).nlink, fs.readdirSync(dirname(file))]).toEqual([after, 2, ['a', 'a2']]);
});

test.runIf(isRoot)('root keeps the owner, the group and every bit of the mode', async () => {
  const file = scratchFile('a', 'a:1');
  fs.chownSync(file, 1234, 5678);
  fs.chmodSync(file, 0o6754);
  await struple(['fmt', '--write', file]);
  expect([read(file), fs.statSync(file)]).toMatchObject(['a: 1\n', { uid: 1234, gid: 5678, mode: 0o106754 }]);
});

test.runIf(isRoot)('a member of the group who is not the owner keeps both', () => {
  const file = scratchFile('a', 'a:1');
  fs.chmodSync(dirname(file), 0o777);
  fs.chownSync(file, 1234, 5678);
  fs.chmodSync(file, 0o660);
  // `run` loads a command only when it is called, and by then the other user may be unable to read the code.
  const script = `
    import { fmt } from './src/cli/commands/fmt.ts';
    import { Terminal } from './src/cli/terminal.ts';
    const terminal = new Terminal(process);
    process.setgroups([5678]);
    process.setgid(4321);
    process.setuid(4321);
    await fmt([process.argv[1]], { write: true }, terminal);
    process.exitCode = terminal.status;`;
  execFileSync(process.execPath, ['--import=tsx', '--input-type=module', '-e', script, file], { cwd: ROOT });
  expect([read(file), fs.statSync(file)]).toMatchObject(['a: 1\n', { uid: 1234, gid: 5678, mode: 0o100660 }]);
});

test('a file that grows while it is rewritten is left alone', async () => {
  const path = scratchFile('a', '1\n');
  const saving = changeFile(new InputFile(path), {}, (original) => {
    fs.appendFileSync(path, '2\n');
    return original.saveText('3\n', { dialect: 'json', lines: true });
  });
  await expect(saving).rejects.toThrow('a: left alone: another program changed it');
  expect([read(path), fs.readdirSync(dirname(path))]).toEqual(['1\n2\n', ['a']]);
});

/** Runs the source of a module in a new Node, with `fmt`, `terminal` and the arguments `paths` at hand. */
function withFmt(source, paths) {
  const script = `
    import fs from 'node:fs';
    import { syncBuiltinESMExports } from 'node:module';
    import { fmt } from './src/cli/commands/fmt.ts';
    import { Terminal } from './src/cli/terminal.ts';
    const terminal = new Terminal(process);
    const paths = process.argv.slice(1);
    /** Calls a function before each write at a position, which only copying over a file uses. */
    const beforeCopying = (act) => {
      const { writeSync } = fs;
      fs.writeSync = (...args) => {
        if (typeof args[4] === 'number') act(args[4]);
        return writeSync(...args);
      };
      syncBuiltinESMExports();
    };
    ${source};
    await fmt(paths, { write: true }, terminal);
    process.exitCode = terminal.status;`;
  const args = ['--import=tsx', '--input-type=module', '-e', script, ...paths];
  return spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' });
}

function linkedFiles(...names) {
  const folder = scratchFolder();
  const paths = names.map((name) => scratchFile(name, '[1]', folder));
  for (const path of paths) fs.linkSync(path, `${path}2`);
  return { paths, listing: () => fs.readdirSync(folder) };
}

const FORMATTED = '[\n  1\n]\n';

test('Ctrl-C while a hard-linked file is copied over finishes that copy, and then stops', () => {
  const { paths, listing } = linkedFiles('a', 'b');
  const { signal } = withFmt("beforeCopying(() => process.kill(process.pid, 'SIGINT'))", paths);
  expect([signal, paths.map(read), listing()]).toEqual(['SIGINT', [FORMATTED, '[1]'], ['a', 'a2', 'b', 'b2']]);
});

test('a program that listens for a signal hears it once, and the saving goes on', () => {
  const { paths } = linkedFiles('a');
  const source = `process.on('SIGTERM', () => console.log('heard'));
    beforeCopying((position) => position === 0 && process.kill(process.pid, 'SIGTERM'))`;
  expect([withFmt(source, paths), read(paths[0])]).toMatchObject([{ status: 0, stdout: 'heard\n' }, FORMATTED]);
});

test.each([
  ['a line is appended', "fs.appendFileSync(paths[0], '\\n[2]')", '[1]\n[2]'],
  [
    'it is rewritten with its size and its time kept',
    "fs.writeFileSync(paths[0], '[2]'); fs.utimesSync(paths[0], 1000, 1000)",
    '[2]',
  ],
])('a file is left alone if %s while its new text is synced', (_change, act, expected) => {
  const path = scratchFile('a', '[1]');
  fs.utimesSync(path, 1000, 1000);
  const source = `const handle = await fs.promises.open(paths[0]);
    await handle.close();
    Object.getPrototypeOf(handle).sync = async () => { ${act} }`;
  expect(withFmt(source, [path])).toMatchObject({
    status: 2,
    stderr: `struple: ${path}: left alone: another program changed it\n`,
  });
  expect([read(path), fs.readdirSync(dirname(path))]).toEqual([expected, ['a']]);
});

test('a writer that is killed while it copies leaves the whole new text, and the next does not clear that away', async () => {
  const { paths, listing } = linkedFiles('a');
  withFmt("beforeCopying((position) => position === 0 && process.kill(process.pid, 'SIGKILL'))", paths);
  await struple(['fmt', '--write', ...paths]);
  const [kept, ...others] = listing();
  expect([read(join(dirname(paths[0]), kept)), others]).toEqual([FORMATTED, ['a', 'a2']]);
});

const PERMISSION = process.allowedNodeEnvironmentFlags.has('--permission')
  ? '--permission'
  : '--experimental-permission';

test("under Node's permission model a file is saved with its mode, or the reason is given", () => {
  const file = scratchFile('a.json', '{}');
  const folder = dirname(file);
  fs.chmodSync(file, 0o640);
  const set = (key, ...allowed) => {
    const flags = [PERMISSION, '--no-warnings', `--allow-fs-read=${ROOT}*`, ...allowed];
    return spawnSync(process.execPath, [...flags, COMMAND, 'set', key, '1', file, '--write'], { encoding: 'utf8' });
  };
  const [reads, writes] = [`--allow-fs-read=${folder}`, `--allow-fs-write=${folder}`];
  const refusal = (flag) => ({ status: 2, stderr: expect.stringMatching(`^struple: ${folder}.*${flag}.*\n$`) });
  expect(set('a')).toMatchObject(refusal('--allow-fs-read'));
  expect(set('b', reads)).toMatchObject(refusal('--allow-fs-write'));
  expect(set('c', reads, writes)).toMatchObject({ status: 0, stderr: '' });
  fs.linkSync(file, `${file}2`);
  expect(set('d', reads, writes)).toMatchObject({ status: 0, stderr: '' });
  expect([read(`${file}2`), fs.statSync(file).mode & 0o777]).toEqual(['{"c":1,"d":1}', 0o640]);
  expect(fs.readdirSync(folder)).toEqual(['a.json', 'a.json2']);
});

test.each([
  'check --lines',
  'check',
  'fmt --lines',
  'fix --lines',
  'get a --lines',
  'convert --to json --array',
  'template {a} --lines',
  'set a 1 --lines',
  'remove a --lines',
  'lsp --stdio',
])('%s refuses a folder on standard input', (command) => {
  const { status, stderr } = shell(`struple ${command} < .`, scratchFolder());
  expect([status, stderr]).toEqual([2, 'struple: <stdin>: it is a directory: give its name as an argument\n']);
});

test('a hard-linked file that has no room to grow stays whole, and is named', () => {
  const { paths, listing } = linkedFiles('a');
  const source = `beforeCopying((position) => {
    if (position >= 3) throw Object.assign(new Error(), { errno: -28, code: 'ENOSPC', syscall: 'write' });
  })`;
  expect(withFmt(source, paths)).toMatchObject({
    status: 2,
    stderr: `struple: ${paths[0]}: no space left on device\n`,
  });
  expect([read(paths[0]), listing()]).toEqual(['[1]', ['a', 'a2']]);
});

test.runIf(fs.existsSync('/dev/full'))('a full device is named', async () => {
  const { status, stderr } = await struple(['convert', '--to', 'json', '-o', '/dev/full'], { stdin: '1' });
  expect([status, stderr]).toEqual([2, 'struple: /dev/full: no space left on device\n']);
});

test('a writable file in a read-only folder is left alone, and the folder is named', () => {
  const file = scratchFile('a', '[1]');
  const folder = fs.realpathSync(dirname(file));
  fs.chmodSync(file, 0o666);
  fs.chmodSync(folder, 0o555);
  const { status, stderr } = withFmt(isRoot ? 'process.setuid(4321)' : '', [file]);
  fs.chmodSync(folder, 0o755);
  expect([status, read(file)]).toEqual([2, '[1]']);
  expect(stderr).toBe(`struple: ${folder}: permission denied: saving a needs a new file in this folder\n`);
});
