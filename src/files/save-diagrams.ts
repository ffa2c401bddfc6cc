// Keeps a folder of diagrams up to date. It is given their text, so that `struple/node` does not load Chevrotain.
import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ValueError } from '../text/errors.js';
import { choice, optionsOf } from '../text/options.js';
import { describeArgument } from '../text/visible.js';

/** The options of {@link saveDiagrams}. */
export interface SaveDiagramsOptions {
  /** Changes nothing, and only says what would change. Default `false`. */
  check?: boolean;
}

/** What {@link saveDiagrams} changed, or with `check` would change. Both lists are empty if the folder was up to date. */
export interface SavedDiagrams {
  /** The names of the files that were missing or different. */
  written: string[];
  /** The names of the diagrams that an earlier run made, and that the grammar no longer has. */
  removed: string[];
}

const PAGE = 'index.html';
const DIAGRAM_FILE = /^[^/\\:]+\.svg$/;
const DIAGRAM_START = '<svg xmlns="http://www.w3.org/2000/svg" class="railroad" ';

/**
 * Writes each diagram to a folder, and the page as its `index.html`. It removes the diagrams that the earlier page lists and
 * that are now gone, and no other file.
 *
 * @throws The system's error if the folder cannot be read or written.
 * @example
 * const all = diagrams();
 * await saveDiagrams('railroad', all, diagramsPage(all));
 * await saveDiagrams('railroad', all, diagramsPage(all), { check: true }); // => { written: [], removed: [] }
 */
export async function saveDiagrams(
  folder: string | URL,
  all: readonly { file: string; svg: string }[],
  page: string,
  options?: SaveDiagramsOptions,
): Promise<SavedDiagrams> {
  const isCheck = choice('check', optionsOf(options).check, [false, true]);
  const wanted = wantedFiles(all, page);
  const path = folder instanceof URL ? fileURLToPath(folder) : folder;
  const entries = await readdir(path, { withFileTypes: true }).catch(ifMissing([]));
  // Going by the listing tells `Value.svg` from `value.svg`, where the system would open either for the other.
  const present = new Map(entries.map((entry) => [entry.name, entry]));
  const textOf = async (file: string): Promise<string | undefined> =>
    present.has(file) ? withLineFeeds(await readFile(join(path, file), 'utf8').catch(ifMissing(''))) : undefined;

  const saved: SavedDiagrams = { written: [], removed: [] };
  for (const file of new Set(filesListedBy((await textOf(PAGE)) ?? ''))) {
    if (wanted.has(file) || !present.get(file)?.isFile()) continue;
    if ((await textOf(file))?.startsWith(DIAGRAM_START)) saved.removed.push(file);
  }
  for (const [file, text] of wanted) if ((await textOf(file)) !== withLineFeeds(text)) saved.written.push(file);
  if (isCheck) return saved;

  await mkdir(path, { recursive: true });
  for (const file of saved.removed) await rm(join(path, file));
  for (const file of saved.written) await writeFile(join(path, file), wanted.get(file) as string);
  return saved;
}

/** The page comes first, so that it lists every diagram that a run has made, even a run that stops halfway. */
function wantedFiles(all: readonly { file: string; svg: string }[], page: string): Map<string, string> {
  const refuse = (wanted: string, given: unknown): never => {
    throw new ValueError('invalid-argument', `saveDiagrams takes ${wanted}, not ${describeArgument(given)}`);
  };
  if (!Array.isArray(all)) refuse('the array that diagrams gives', all);
  if (typeof page !== 'string') refuse('the text that diagramsPage gives', page);
  for (const { file } of all) if (!DIAGRAM_FILE.test(file)) refuse("a file's name that ends in .svg", file);
  return new Map([[PAGE, page], ...all.map(({ file, svg }) => [file, svg] as const)]);
}

/** A page of release 0.3 or earlier has no list, but a link to each file under its diagram. */
function filesListedBy(page: string): string[] {
  const list = /<meta name="struple-diagrams" content="([^"]*)">/.exec(page)?.[1];
  return (
    list?.split(' ') ?? Array.from(page.matchAll(/<a href="([^"]+)">\1<\/a><\/p>\n<\/section>/g), ([, file]) => file)
  );
}

/** Git may check a file out with CRLF, which does not make it out of date. */
const withLineFeeds = (text: string): string => text.replaceAll('\r\n', '\n');

function ifMissing<Instead>(instead: Instead): (error: NodeJS.ErrnoException) => Instead {
  return (error) => {
    if (error.code === 'ENOENT') return instead;
    throw error;
  };
}
