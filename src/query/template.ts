import { ValueError } from '../text/errors.js';
import { callback, invalidOption, optionsOf } from '../text/options.js';
import type { Path } from '../text/value.js';
import { describeArgument } from '../text/visible.js';
import { writeText } from '../write/stringify.js';
import { missingPath } from './access.js';
import { selectorsOf } from './path.js';
import { PathParser } from './path-parser.js';
import { errorInText, PathScanner } from './path-scanner.js';
import { valueAt } from './steps.js';

/** The options of {@link format}. */
export interface FormatOptions {
  /** The text for a path that has no value. Without it, that is an error. */
  missing?: string;
  /** Applied to each substituted text, for HTML and the like. */
  escape?: (text: string) => string;
}

/** Literal text and the paths between it. */
export type Template = (string | Path)[];

/**
 * Fills each `{path}` in a template from a document. Strings go in as they are, other values as compact Struple, and
 * nothing that was put in is expanded again. `{{` and `}}` are literal braces.
 *
 * @example
 * format('{name} has {tags}', { name: 'Honey', tags: ['a', 'b'] }); // => "Honey has ['a','b']"
 */
export function format(template: string, document: unknown, options?: FormatOptions): string {
  return fillTemplate(parseTemplate(template), (path) => textIn(document, path), optionsOf(options));
}

export function parseTemplate(text: string): Template {
  if (typeof text !== 'string') {
    throw new ValueError('invalid-template', `A template is a string, not ${describeArgument(text)}`);
  }
  const parts: Template = [];
  const braces = /\{\{|\}\}|[{}]/g;
  let from = 0;
  for (let brace = braces.exec(text); brace; brace = braces.exec(text)) {
    parts.push(text.slice(from, brace.index));
    if (brace[0].length === 2) parts.push(brace[0][0]);
    else if (brace[0] === '}') throw errorInText('template', text, brace.index, 'This "}" closes nothing: write }}');
    else braces.lastIndex = parsePlaceholder(text, brace.index, parts);
    from = braces.lastIndex;
  }
  return [...parts, text.slice(from)];
}

/** Adds the path of the placeholder that opens at `start`, and gives its end. */
function parsePlaceholder(text: string, start: number, parts: Template): number {
  if (!text.includes('}', start)) {
    throw errorInText('template', text, start, 'This "{" is not closed: add "}", or write {{ for a brace');
  }
  const scanner = new PathScanner(text, 'template');
  scanner.position = start + 1;
  scanner.skipSpaces();
  if (scanner.next === '}') {
    throw errorInText('template', text, start, 'The placeholder is empty: write a path, or {$} for the whole document');
  }
  parts.push(selectorsOf(new PathParser(scanner, 'single').parsePath()));
  scanner.skipSpaces();
  if (scanner.next !== '}') throw scanner.expectedInPath('"}"');
  return scanner.position + 1;
}

/** The text that stands for the value at a path, if there is one. */
function textIn(document: unknown, path: Path): string | undefined {
  const value = valueAt(document, path);
  return value === undefined || typeof value === 'string' ? value : writeText(value, undefined, path);
}

/** `textAt` gives the text for a placeholder's path, or nothing if the document has no value there. */
export function fillTemplate(
  template: Template,
  textAt: (path: Path) => string | undefined,
  options: FormatOptions,
): string {
  const { missing } = options;
  if (missing !== undefined && typeof missing !== 'string') throw invalidOption('missing', 'a string', missing);
  const escapeText = callback('escape', options.escape) ?? ((text: string) => text);
  const pieces = template.map((part) => {
    if (typeof part === 'string') return part;
    const text = textAt(part) ?? missing;
    if (text === undefined) throw missingPath(part);
    return escapeText(text);
  });
  return pieces.join('');
}
