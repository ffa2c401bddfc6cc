// Globs as arguments. A name that exists is taken literally, because `[id]` and `(shop)` are usual names of folders.
import { existsSync } from 'node:fs';
import { join, relative, sep } from 'node:path';

/** What to look for under a folder. */
export interface Search {
  /** A folder that matches is searched as if for known endings. */
  matches(path: string, isFolder: boolean): boolean;
  /** How many levels of folders can hold a match. */
  depth: number;
  /** Names that the user spelled out, which are entered even if they are excluded. */
  spelled: string[];
}

const GLOB_SYNTAX = /[*?[{]|[@+!]\(/;
const SPECIAL_CHARACTERS = /[()[\]{}!+@|]/g;

export function isGlob(argument: string): boolean {
  return GLOB_SYNTAX.test(argument);
}

/** `!(a|b)` is a glob for every other name, unless a file is called `(a|b)`. */
export function isExclusion(argument: string): boolean {
  return /^![^(]/.test(argument) || (argument.startsWith('!(') && existsSync(argument.slice(1).split('/')[0]));
}

/** Splits a glob into the folder where it starts, and a test of the paths under that. */
export async function compileGlob(pattern: string): Promise<{ folder: string; search: Search }> {
  const { default: picomatch } = await import('picomatch');
  const allSteps = pattern.replaceAll(sep, '/').split('/');
  let existing = allSteps.length;
  const head = (): string => allSteps.slice(0, existing).join('/') || (existing > 0 ? '/' : '.');
  while (existing > 0 && !existsSync(head())) existing--;
  const { base, glob, prefix } = picomatch.scan(allSteps.slice(existing).join('/'), { unescape: true });
  const folder = join(head(), prefix, base);
  const steps = glob.split('/');
  const matchers = new Map<string, (name: string) => boolean>([['', (name) => name === '']]);

  const matches = (path: string, isFolder: boolean): boolean => {
    const source = steps.map((step) => literalIfItExists(step, folder, path)).join('/');
    const isMatch = matchers.get(source) ?? picomatch(source, { dot: true });
    matchers.set(source, isMatch);
    const name = relative(folder, path).replaceAll(sep, '/');
    return isMatch(name) || (isFolder && glob.endsWith('/') && isMatch(`${name}/`));
  };
  return { folder, search: { matches, depth: glob.includes('**') ? Infinity : steps.length, spelled: steps } };
}

/** A step that follows a wildcard is looked for in each folder on the way to the path. */
function literalIfItExists(step: string, folder: string, path: string): string {
  const literal = step.replace(SPECIAL_CHARACTERS, '\\$&');
  if (literal === step || /[*?]/.test(step)) return step;
  const parents = wayTo(path, folder).slice(0, -1);
  return parents.some((parent) => existsSync(join(parent, step))) ? literal : step;
}

/** The folder, the path under it, and each folder between them. */
function wayTo(path: string, folder: string): string[] {
  const steps = relative(folder, path).split(sep);
  if (steps[0] === '..') return [];
  return [folder, ...steps.map((_, index) => join(folder, ...steps.slice(0, index + 1)))];
}

/** The test for arguments of the form `!GLOB`. To leave out a folder is to leave out all that it holds. */
export async function exclusionOf(patterns: string[]): Promise<(path: string) => boolean> {
  const globs = await Promise.all(patterns.map((pattern) => compileGlob(pattern.slice(1))));
  return (path) =>
    globs.some(({ folder, search }) =>
      wayTo(path, folder).some((part, index, way) => search.matches(part, index < way.length - 1)),
    );
}
