import { applyEdits, inTextOrder } from '../diagnose/edits.js';
import { type DocumentOptions, documentSettings } from '../diagnose/settings.js';
import { valueOfToken } from '../parse/assemble.js';
import { remove, set } from '../query/access.js';
import { type PathLike, parsePath, selectorsOf } from '../query/path.js';
import { scanLexeme, scanPastComments, startsFragment } from '../syntax/lexemes.js';
import { closes, opens, Token } from '../syntax/states.js';
import { type TextEdit, ValueError } from '../text/errors.js';
import { choice, optionsOf } from '../text/options.js';
import { contentStart } from '../text/places.js';
import { forgetLastMatch } from '../text/strings.js';
import type { InputLike, Path } from '../text/value.js';
import { writeSettings } from '../write/settings.js';
import { stringify, writeText } from '../write/stringify.js';
import { appendItem, insertItem, removeItems, type Site } from './items.js';
import { validText } from './locate.js';
import { containerOf, type Descent, descend, rootValue, type ValueSpan } from './outline.js';
import { restyle } from './restyle.js';
import { firstLineBreak, indentAt } from './spacing.js';
import { type Style, styleOf } from './style.js';

/** The options of {@link edit}. Most say what text is valid, and `integers` also how a whole `number` is written. */
export interface EditOptions extends Omit<DocumentOptions, 'maxDiagnostics'> {
  /** Adds the value to the end of the array at the path, and makes that array if it is missing. Default `false`. */
  append?: boolean;
  /** Puts the value before the element at the path, and not in its place. Default `false`. */
  insert?: boolean;
}

/**
 * Sets the value at a path as `set` would, or removes it if `value` is `undefined`, and changes no other character. New
 * text follows the document's quotes, key style, indent and line ends.
 *
 * @throws {@link ParseError} if the text is not valid, and {@link ValueError} where `set` or `stringify` would.
 * @example
 * edit('{ "port": 80, "rate": 1.50 }', 'host', 'example.org'); // => '{ "port": 80, "rate": 1.50, "host": "example.org" }'
 */
export function edit(text: InputLike, path: PathLike, value: unknown, options?: EditOptions): string {
  const given = optionsOf(options);
  const steps = selectorsOf(parsePath(path, 'single'));
  return editWithSource(text, steps, sourceOf(value, steps, given), given);
}

export function sourceOf(value: unknown, path: Path, { integers, maxDepth }: EditOptions): string | undefined {
  const settings = writeSettings({ integers, maxDepth });
  return value === undefined ? undefined : writeText(value, settings, path);
}

/** {@link edit}, with the value as valid Struple text. */
export function editWithSource(input: InputLike, path: Path, source: string | undefined, options: EditOptions): string {
  const action = actionOf(path, source, options);
  const settings = documentSettings(options);
  let text = validText(input, settings);
  let root = rootValue(text);
  if (!root) {
    if (source === undefined) return text;
    text = withEmptyRoot(text, typeof path[0] === 'string' ? '{}' : '[]');
    root = rootValue(text) as ValueSpan;
  }

  const steps = action === 'append' ? [...path, lengthAt(text, root, path)] : path;
  const descent = descend(text, root, steps);
  let edits: TextEdit[] = [];
  if (source !== undefined) edits = put(text, descent, steps, source, settings.jsonOnly, action === 'insert');
  else if (descent.level === steps.length) edits = removeItems(siteOf(text, descent));
  const edited = applyEdits(text, edits.sort(inTextOrder));
  forgetLastMatch();
  return edited;
}

function actionOf(path: Path, source: string | undefined, options: EditOptions): 'set' | 'append' | 'insert' {
  const appends = choice('append', options.append, [false, true]);
  const inserts = choice('insert', options.insert, [false, true]);
  if (appends && inserts) throw new ValueError('invalid-option', 'Choose one of append and insert');
  if ((appends || inserts) && source === undefined) {
    throw new ValueError('invalid-argument', `There is no value to ${appends ? 'append' : 'insert'}`, path);
  }
  if (inserts && typeof path.at(-1) !== 'number') {
    throw new ValueError('invalid-path', 'To insert, end the path with an index, as in tags[0]', path);
  }
  // For the root, these throw their own errors.
  if (path.length === 0 && source === undefined) remove(null, path);
  if (path.length === 0 && !appends) set(null, path, null);
  return appends ? 'append' : inserts ? 'insert' : 'set';
}

/** Starts a document after the comments of JSONC that has none. */
function withEmptyRoot(text: string, [open, close]: string): string {
  const lineBreak = firstLineBreak(text) ?? '\n';
  const endsLine = text.length === contentStart(text) || /[\r\n]/.test(text.slice(-1));
  return text + (endsLine ? '' : lineBreak) + open + lineBreak + close + lineBreak;
}

function lengthAt(text: string, root: ValueSpan, path: Path): number {
  const { value, level } = descend(text, root, path);
  return level === path.length && value.token === Token.LeftBracket ? (containerOf(text, value)?.count ?? 0) : 0;
}

function siteOf(text: string, { containers }: Descent): Site {
  return { text, container: containers[containers.length - 1], opensUp: containers.at(-2)?.isSpread ?? false };
}

/** Throws what `set` would for a path that is missing, by trying it on a value that has only what is on that path. */
function checkAddition(text: string, { containers, value, level }: Descent, path: Path): void {
  const token = value.token === Token.Colon ? Token.LeftBrace : value.token;
  const reached = valueOfToken(token, text.slice(value.start, value.end), 'auto');
  if (Array.isArray(reached)) reached.length = containers[level].count;
  const document = path.slice(0, level).reduceRight<unknown>((inner, step) => {
    if (typeof step === 'string') return { [step]: inner };
    return Object.assign([], step < 0 ? { 0: inner, length: -step } : { [step]: inner });
  }, reached);
  set(document, path, null);
}

function put(
  text: string,
  descent: Descent,
  path: Path,
  source: string,
  isJson: boolean,
  inserts: boolean,
): TextEdit[] {
  const exists = descent.level === path.length;
  if (!exists) checkAddition(text, descent, path);
  const site = siteOf(text, descent);
  const { container } = site;
  const nearest = exists ? descent.value : (container.last ?? container);
  const style = styleOf(text, [nearest, container, { start: contentStart(text), end: text.length }], isJson);
  const [step, ...missing] = path.slice(descent.level);
  const value = missing.reduceRight<string>(
    (inner, parent) => (typeof parent === 'number' ? `[${inner}]` : `{${stringify(parent)}:${inner}}`),
    isFragment(source) ? `{${source}}` : source,
  );
  if (exists && !inserts) return [replaceValue(site, descent.value, style, value)];
  const added = typeof step === 'string' ? `${stringify(step)}:${value}` : value;
  return (exists ? insertItem : appendItem)(site, style, (margin) => restyle(added, style, margin));
}

function isFragment(source: string): boolean {
  return startsFragment(source, scanLexeme(source, 0));
}

/** `[1, 2]` is replaced on one line, and a spread container by a spread one. Any other value goes by its neighbours. */
function replaceValue(
  { text, container }: Site,
  { token, start, end }: ValueSpan,
  style: Style,
  value: string,
): TextEdit {
  const hasItems = opens(token) && !closes(scanPastComments(text, start + 1).token);
  const spreads = hasItems ? firstLineBreak(text.slice(start, end)) !== undefined : container.isSpread;
  return {
    offset: start,
    length: end - start,
    text: restyle(value, style, spreads ? indentAt(text, start) : undefined),
  };
}
