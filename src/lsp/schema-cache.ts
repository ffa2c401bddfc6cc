// Keeps compiled schemas from one check to the next, for as long as their files stay as they were.
import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { SchemaFiles } from '../files/schema-files.js';
import { findProblems, type Problem } from './diagnostics.js';

/** File times are this coarse at worst, so a file that is younger could change again and keep its time. */
const SETTLED_MS = 2000;

interface Loaded {
  schemas: SchemaFiles;
  since: number;
  stamps: Map<string, string | undefined>;
}

export class SchemaCache {
  #loaded: Loaded | undefined;

  async findProblems(document: TextDocument): Promise<Problem[]> {
    const { SchemaFiles } = await import('../files/schema-files.js');
    if (!this.#loaded || !isCurrent(this.#loaded)) {
      this.#loaded = { schemas: new SchemaFiles([]), since: Date.now(), stamps: new Map() };
    }
    const loaded = this.#loaded;
    const problems = await findProblems(document, loaded.schemas);
    for (const path of watchedPaths(loaded)) {
      if (!loaded.stamps.has(path)) loaded.stamps.set(path, stampOf(path, loaded.since));
    }
    // A schema that could not be used may wait for a file that is missing, and so has no stamp.
    if (problems.some(({ isNote }) => isNote)) this.#loaded = undefined;
    return problems;
  }
}

/** The folders count too, as a new file beside a schema may be what a `$ref` now means. */
function watchedPaths({ schemas }: Loaded): string[] {
  return [...schemas.paths].flatMap((path) => [path, dirname(path)]);
}

function isCurrent(loaded: Loaded): boolean {
  return watchedPaths(loaded).every((path) => {
    const stamp = loaded.stamps.get(path);
    return stamp !== undefined && stamp === stampOf(path, loaded.since);
  });
}

/** Nothing for a file that is missing, or may have changed since it was read. */
function stampOf(path: string, since: number): string | undefined {
  try {
    const { dev, ino, size, mtimeMs, ctimeMs } = statSync(path);
    return ctimeMs < since - SETTLED_MS ? [dev, ino, size, mtimeMs, ctimeMs].join() : undefined;
  } catch {
    return undefined;
  }
}
