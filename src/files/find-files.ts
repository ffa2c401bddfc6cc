// Turns a command's arguments, which may be folders and globs, into files.
import type { Dirent } from 'node:fs';
import { lstat, readdir, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { FileError } from './file-error.js';
import { hasKnownEnding } from './file-kind.js';
import { compileGlob, exclusionOf, isExclusion, isGlob, type Search } from './globs.js';
import { IgnoreRules } from './ignore-rules.js';
import { type FileHost, InputFile } from './input-file.js';

export interface SearchHost extends FileHost {
  /** Takes a folder that cannot be read, or an argument that leads to no file, and the search goes on. Else it throws. */
  onFailure?(error: unknown): Promise<void> | void;
}

const BY_ENDING: Search = {
  matches: (path, isFolder) => !isFolder && hasKnownEnding(path),
  depth: Infinity,
  spelled: [],
};
const NEVER_SEARCHED = ['node_modules', '.git'];
/** The locks and temporary files of a save, which may be gone by the time that they are opened. */
const OF_A_SAVE = /^\.struple-[0-9a-f-]+\.(?:lock|tmp)$/;

/**
 * The files that the arguments name or lead to; standard input if there are no arguments. `!GLOB` leaves out files
 * that were found.
 */
export async function findFiles(args: string[], host: SearchHost): Promise<InputFile[]> {
  const listed = (path: string, isFound: boolean): InputFile => Object.assign(new InputFile(path, host), { isFound });
  if (args.length === 0) return [listed('-', false)];

  const kinds = await Promise.all(args.map(kindOf));
  const ofKind = (kind: Kind): string[] => args.filter((_, index) => kinds[index] === kind);
  const isLeftOut = await exclusionOf(ofKind('exclusion'));
  const taken = new Set(ofKind('file').map((path) => resolve(path)));
  const files: InputFile[] = [];
  if (kinds.every((kind) => kind === 'exclusion')) {
    await fail(new FileError(args[0], 'it only leaves files out: name a folder too, such as .'), host);
  }
  for (const [index, argument] of args.entries()) {
    const kind = kinds[index];
    if (kind === 'file') files.push(listed(argument, false));
    if (kind !== 'folder' && kind !== 'glob') continue;
    const paths = (await expand(argument, kind, host)).filter((path) => !isLeftOut(path));
    if (paths.length === 0) await fail(new FileError(argument, NOTHING_FOUND[kind]), host);
    for (const path of paths) {
      if (!taken.has(resolve(path))) files.push(listed(path === '-' ? './-' : path, true));
      taken.add(resolve(path));
    }
  }
  return files;
}

async function fail(error: unknown, host: SearchHost): Promise<void> {
  if (!host.onFailure) throw error;
  await host.onFailure(error);
}

type Kind = 'file' | 'folder' | 'glob' | 'exclusion';

const NOTHING_FOUND = {
  folder: 'the directory has no Struple or JSON file that is not ignored',
  glob: 'no file matches that is not ignored',
};

/** What exists is taken literally, so `[id].json` is no glob. A missing file is left to whoever opens it. */
async function kindOf(argument: string): Promise<Kind> {
  if (argument === '-') return 'file';
  const status = await stat(argument).catch(() => lstat(argument).catch(() => undefined));
  if (status) return status.isDirectory() ? 'folder' : 'file';
  if (isExclusion(argument)) return 'exclusion';
  return isGlob(argument) ? 'glob' : 'file';
}

async function expand(argument: string, kind: 'folder' | 'glob', host: SearchHost): Promise<string[]> {
  const { folder, search } = kind === 'glob' ? await compileGlob(argument) : { folder: argument, search: BY_ENDING };
  const paths: string[] = [];
  const walk = async (parent: string, outer: IgnoreRules | undefined, wanted: Search): Promise<void> => {
    const entries = await entriesOf(parent, host);
    const names = entries.map(({ name }) => name);
    const rules = await (outer ? outer.enter(parent, names) : IgnoreRules.inside(parent));
    for (const entry of entries) {
      if (OF_A_SAVE.test(entry.name)) continue;
      const path = join(parent, entry.name);
      // A link to a folder is not a folder here. It is never followed, so it can neither loop nor lead outside.
      if (!entry.isDirectory()) {
        if (wanted.matches(path, false) && !rules.excludes(path, false) && (await isFile(entry, path)))
          paths.push(path);
        continue;
      }
      const isExcluded = NEVER_SEARCHED.includes(entry.name) || rules.excludes(path, true);
      if (isExcluded && !wanted.spelled.includes(entry.name)) continue;
      const inner = isExcluded ? undefined : rules;
      if (wanted.matches(path, true)) await walk(path, inner, BY_ENDING);
      else if (wanted.depth > 1) await walk(path, inner, { ...wanted, depth: wanted.depth - 1 });
    }
  };
  if ((await kindOf(folder)) === 'folder') await walk(folder, undefined, search);
  return paths;
}

async function entriesOf(folder: string, host: SearchHost): Promise<Dirent[]> {
  try {
    return (await readdir(folder, { withFileTypes: true })).sort((one, other) => (one.name < other.name ? -1 : 1));
  } catch (error) {
    await fail(error, host);
    return [];
  }
}

/** A pipe or a device could block for ever. A broken link counts, so that it is reported when it is opened. */
async function isFile(entry: Dirent, path: string): Promise<boolean> {
  if (!entry.isSymbolicLink()) return entry.isFile();
  return (await stat(path).catch(() => undefined))?.isFile() ?? true;
}
