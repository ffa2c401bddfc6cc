import type { DocumentCstNode } from '../../generated/cst.js';
import { parseCst } from '../cst/parse-cst.js';
import { treeValue } from '../cst/tree-value.js';
import { applyEdits, inTextOrder } from '../diagnose/edits.js';
import type { DocumentOptions } from '../diagnose/settings.js';
import { remove, selectorsOf, set } from '../query/access.js';
import { type PathLike, parsePath } from '../query/path.js';
import { scanLexeme } from '../syntax/lexemes.js';
import { Token } from '../syntax/states.js';
import { isError, ParseError, type TextEdit } from '../text/errors.js';
import { optionsOf } from '../text/options.js';
import { contentStart } from '../text/places.js';
import type { Input, Path } from '../text/value.js';
import { writeSettings } from '../write/settings.js';
import { stringify, writeText } from '../write/stringify.js';
import { appendItem, removeItems, type Site } from './items.js';
import { type Container, containerOf, type Item, itemsAt, rootContainer, spanOf } from './outline.js';
import { firstLineBreak, indentAt, isSpread } from './spacing.js';
import { restyle, type Style, styleOf } from './style.js';

/** The options of {@link edit}. They say what text is valid, and `integers` also how a whole `number` is written. */
export type EditOptions = Omit<DocumentOptions, 'maxDiagnostics'>;

/**
 * Sets the value at a path as `set` would, or removes it if `value` is `undefined`, and changes no other character. New
 * text follows the document's quotes, key style, indent and line ends.
 *
 * @throws {@link ParseError} if the text is not valid, and {@link ValueError} where `set` or `stringify` would.
 * @example
 * edit('{ "port": 80, "rate": 1.50 }', 'host', 'example.org'); // => '{ "port": 80, "rate": 1.50, "host": "example.org" }'
 */
export function edit(text: Input, path: PathLike, value: unknown, options?: EditOptions): string {
  const given = optionsOf(options);
  const steps = selectorsOf(parsePath(path, 'single'));
  const settings = writeSettings({ integers: given.integers, maxDepth: given.maxDepth });
  return editWithSource(text, steps, value === undefined ? undefined : writeText(value, settings, steps), given);
}

/** {@link edit}, with the value as valid Struple text. */
export function editWithSource(input: Input, path: Path, source: string | undefined, options: EditOptions): string {
  const { text, cst } = parseValid(input, options);
  // Trying it on the value first gives the errors of `set` and `remove` themselves.
  if (source !== undefined) set(treeValue(cst), path, null);
  else if (!remove(treeValue(cst), path)) return text;

  const { site, level } = descend(text, rootContainer(text, cst) as Container, path);
  const items = itemsAt(site.container, path[level]);
  const isJson = (options.dialect ?? 'struple') !== 'struple';
  const edits =
    source === undefined ? removeItems(site, items) : put(site, items.at(-1), path.slice(level), source, isJson);
  return applyEdits(text, edits.sort(inTextOrder));
}

function parseValid(input: Input, options: EditOptions): { text: string; cst: DocumentCstNode } {
  const { text, cst, diagnostics } = parseCst(input, { ...options, schema: undefined });
  const error = diagnostics.find(isError);
  if (error) throw new ParseError(error);
  return { text, cst };
}

/** The innermost container on the path that exists, and the index of the step that goes into it. */
function descend(text: string, root: Container, path: Path): { site: Site; level: number } {
  let site: Site = { text, container: root, opensUp: false };
  let level = 0;
  for (; level < path.length - 1; level++) {
    const item = itemsAt(site.container, path[level]).at(-1);
    const container = item && containerOf(text, item.value);
    if (!container) break;
    site = { text, container, opensUp: isSpread(text, site.container) };
  }
  return { site, level };
}

function put(
  site: Site,
  item: Item | undefined,
  [step, ...missing]: Path,
  source: string,
  isJson: boolean,
): TextEdit[] {
  const { text, container } = site;
  const nearest = item ? spanOf(item.value) : (container.items.at(-1) ?? container);
  const style = styleOf(text, [nearest, container, { start: contentStart(text), end: text.length }], isJson);
  const value = missing.reduceRight<string>(
    (inner, parent) => (typeof parent === 'number' ? `[${inner}]` : `{${stringify(parent)}:${inner}}`),
    isFragment(source) ? `{${source}}` : source,
  );
  if (item) return [replaceValue(site, item, style, value)];
  const added = typeof step === 'number' ? value : `${stringify(step)}:${value}`;
  return appendItem(site, style, (margin) => restyle(added, style, margin));
}

function isFragment(source: string): boolean {
  return scanLexeme(source, scanLexeme(source, 0).end).token === Token.Colon;
}

/** `[1, 2]` is replaced on one line, and a spread container by a spread one. Any other value goes by its neighbours. */
function replaceValue({ text, container }: Site, item: Item, style: Style, value: string): TextEdit {
  const { start, end } = spanOf(item.value);
  const hasItems = Boolean(containerOf(text, item.value)?.items.length);
  const spreads = hasItems ? firstLineBreak(text.slice(start, end)) !== undefined : isSpread(text, container);
  return {
    offset: start,
    length: end - start,
    text: restyle(value, style, spreads ? indentAt(text, start) : undefined),
  };
}
