// What the server needs to know of an open document: how to read it, and how to name a place in it.
import { unescape as percentDecoded } from 'node:querystring';
import { fileURLToPath } from 'node:url';
import type { Range, TextEdit } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { optionsByName } from '../files/reading-options.js';
import type { InputDialect } from '../text/options.js';

export interface Reading {
  /** A document that was never saved has none. */
  path: string | undefined;
  /** The path of its URI, whatever the scheme, for the rules that go by a file's name. */
  name: string;
  dialect: InputDialect;
  /** It is a sequence of records. */
  lines: boolean;
}

/** The editor's language decides, and the file's name adds to it: to many editors, tsconfig.json and a.jsonl are JSON. */
export function readingOf({ uri, languageId }: TextDocument): Reading {
  const place = { path: pathOf(uri), name: nameOf(uri) };
  const { dialect, lines } = optionsByName({ path: place.name }, {}, 'auto');
  if (languageId === 'jsonl' || languageId === 'ndjson') return { ...place, dialect: 'json', lines: true };
  if (languageId === 'jsonc') return { ...place, dialect: 'jsonc', lines: false };
  if (languageId === 'json') return { ...place, dialect: dialect === 'jsonc' ? dialect : 'json', lines };
  return { ...place, dialect: languageId === 'struple' ? 'struple' : dialect, lines };
}

/** It starts with a slash, or the server's own folder would count as part of `untitled:a.json`. */
function nameOf(uri: string): string {
  const path = uri.replace(/^(?:[^:/?#]+:)?(?:\/\/[^/?#]*)?\/?/, '').replace(/[?#].*/s, '');
  // Unlike `decodeURIComponent`, this leaves a stray % as it is.
  return `/${percentDecoded(path)}`;
}

function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

export function rangeOf(document: TextDocument, start: number, end: number): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

/** Replaces only the lines from the first that differs to the last, so the cursor and the folds elsewhere stay put. */
export function editsToward(document: TextDocument, after: string): TextEdit[] {
  const before = document.getText();
  if (before === after) return [];
  let start = 0;
  while (before[start] === after[start]) start++;
  // Whole lines, so that no edit ends inside a surrogate pair or a CRLF.
  while (start > 0 && before[start - 1] !== '\n') start--;
  let kept = 0;
  const most = Math.min(before.length, after.length) - start;
  while (kept < most && before[before.length - 1 - kept] === after[after.length - 1 - kept]) kept++;
  while (kept > 0 && before[before.length - 1 - kept] !== '\n') kept--;
  return [{ range: rangeOf(document, start, before.length - kept), newText: after.slice(start, after.length - kept) }];
}
