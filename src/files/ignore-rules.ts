// What .gitignore files exclude, read as git reads them but with no need of git.
import { access, readFile } from 'node:fs/promises';
import { dirname, join, relative, resolve, sep } from 'node:path';
import type { Ignore } from 'ignore';

interface RuleFile {
  folder: string;
  patterns: Ignore;
}

/** The rules that hold in one folder: those of its own .gitignore and of the ones above it. */
export class IgnoreRules {
  /** The nearest file is first, and outranks the rest. */
  private constructor(private readonly files: RuleFile[]) {}

  /**
   * The rules that reach a folder from above, as far up as the top of its repository. The user named this folder, so a
   * file that excludes it is left out.
   */
  static async above(named: string): Promise<IgnoreRules> {
    const files: RuleFile[] = [];
    for (let folder = resolve(named); folder !== dirname(folder) && !(await isRepository(folder)); ) {
      folder = dirname(folder);
      const file = await readRules(folder);
      if (file && !file.patterns.ignores(nameIn(file, named, true))) files.push(file);
    }
    return new IgnoreRules(files);
  }

  /** The rules inside a folder that these rules do not exclude. */
  async enter(folder: string, hasRuleFile: boolean): Promise<IgnoreRules> {
    const own = hasRuleFile ? await readRules(folder) : undefined;
    const outer = await Promise.all(this.files.map((file) => admitting(file, folder)));
    return new IgnoreRules(own ? [own, ...outer] : outer);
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
async function readRules(folder: string): Promise<RuleFile | undefined> {
  const bytes = await readFile(join(folder, '.gitignore')).catch(() => undefined);
  return bytes && { folder, patterns: (await noPatterns()).add(new TextDecoder().decode(bytes)) };
}

function isRepository(folder: string): Promise<boolean> {
  return access(join(folder, '.git')).then(
    () => true,
    () => false,
  );
}
