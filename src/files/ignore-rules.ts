// What .gitignore files exclude, read as git reads them but with no need of git.
import { access, readFile } from 'node:fs/promises';
import { dirname, join, relative, resolve, sep } from 'node:path';
import type { Ignore } from 'ignore';

interface RuleFile {
  folder: string;
  patterns: Ignore;
}

/** The rules that hold in one folder: those of its own .gitignore, of the ones above it, and of .git/info/exclude. */
export class IgnoreRules {
  /** The nearest file is first, and outranks the rest. */
  private constructor(private readonly files: RuleFile[]) {}

  /** The rules inside a folder that the user named. If it is excluded, the files that exclude it are left out. */
  static async inside(named: string): Promise<IgnoreRules> {
    const folder = resolve(named);
    const isTop = folder === dirname(folder) || (await exists(join(folder, '.git')));
    const outer = isTop ? new IgnoreRules([]) : await IgnoreRules.inside(dirname(folder));
    const isExcluded = outer.excludes(folder, true);
    const kept = outer.files.filter((file) => !(isExcluded && file.patterns.ignores(nameIn(file, folder, true))));
    return new IgnoreRules(kept).enter(folder, ['.git', '.gitignore']);
  }

  /**
   * The rules inside a folder that these rules do not exclude. They start afresh in a repository of its own.
   *
   * @param names What the folder may hold, which saves looking for the rest.
   */
  async enter(folder: string, names: string[]): Promise<IgnoreRules> {
    const own = names.includes('.gitignore') ? await readRules(folder, join(folder, '.gitignore')) : [];
    const outer =
      names.includes('.git') && (await exists(join(folder, '.git')))
        ? await readRules(folder, join(await gitFolderOf(folder), 'info', 'exclude'))
        : await Promise.all(this.files.map((file) => admitting(file, folder)));
    return new IgnoreRules([...own, ...outer]);
  }

  excludes(path: string, isFolder: boolean): boolean {
    for (const file of this.files) {
      const { ignored, unignored } = file.patterns.test(nameIn(file, path, isFolder));
      if (ignored || unignored) return ignored;
    }
    return false;
  }
}

/** Where `!build/` in a nearer file has overruled `build/` in this one, it must not exclude what is inside either. */
async function admitting(file: RuleFile, folder: string): Promise<RuleFile> {
  const name = nameIn(file, folder, true);
  if (!file.patterns.ignores(name)) return file;
  const patterns = (await noPatterns()).add(file.patterns).add(`!/${name.replace(/[\\*?[\]]/g, '\\$&')}`);
  return { ...file, patterns };
}

function nameIn(file: RuleFile, path: string, isFolder: boolean): string {
  return relative(file.folder, path).replaceAll(sep, '/') + (isFolder ? '/' : '');
}

async function noPatterns(): Promise<Ignore> {
  const { default: ignore } = await import('ignore');
  return ignore({ ignorecase: false, allowRelativePaths: true });
}

/** As for git, a file that cannot be read excludes nothing. */
async function readRules(folder: string, path: string): Promise<RuleFile[]> {
  const text = await textOf(path);
  return text ? [{ folder, patterns: (await noPatterns()).add(text) }] : [];
}

/** In a submodule or a linked worktree, `.git` is a file that says where the folder is. */
async function gitFolderOf(repository: string): Promise<string> {
  const link = /^gitdir: (.*)/.exec(await textOf(join(repository, '.git')));
  const own = resolve(repository, link?.[1] ?? '.git');
  return resolve(own, (await textOf(join(own, 'commondir'))).trim());
}

function textOf(path: string): Promise<string> {
  return readFile(path).then(
    (bytes) => new TextDecoder().decode(bytes),
    () => '',
  );
}

function exists(path: string): Promise<boolean> {
  return access(path).then(
    () => true,
    () => false,
  );
}
