// The symbols and the folding ranges of a document. Both come from its tree, which broken text has too.
import type { CstNode } from 'chevrotain';
import { type DocumentSymbol, type FoldingRange, SymbolKind } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { MemberCstNode, ValueCstNode } from '../../generated/cst.js';
import { parseCst } from '../cst/parse-cst.js';
import { parse } from '../parse/parse.js';
import { clipped } from '../text/visible.js';
import { rangeOf, readingOf } from './documents.js';

export interface Structure {
  symbols: DocumentSymbol[];
  folds: FoldingRange[];
}

/** Editors ask after each change, and a tree of more values than this would hold up the diagnostics for seconds. */
const MOST_VALUES = 50_000;

const KINDS: Record<string, SymbolKind> = {
  object: SymbolKind.Object,
  array: SymbolKind.Array,
  Integer: SymbolKind.Number,
  Float: SymbolKind.Number,
  True: SymbolKind.Boolean,
  False: SymbolKind.Boolean,
  Null: SymbolKind.Null,
};

export function structureOf(document: TextDocument): Structure {
  const { dialect, lines } = readingOf(document);
  const text = document.getText();
  const folds: FoldingRange[] = [];
  // There is about one comma for each value.
  if (lines || text.split(',', MOST_VALUES).length === MOST_VALUES) return { symbols: [], folds };

  function symbolsIn(value: ValueCstNode): DocumentSymbol[] {
    const { object, array } = value.children;
    const { start, end } = rangeOf(document, ...spanOf(value));
    // The line of the closing bracket stays in view.
    if ((object || array) && end.line - 1 > start.line) folds.push({ startLine: start.line, endLine: end.line - 1 });
    if (object) return object[0].children.member?.map(memberSymbol) ?? [];
    return array?.[0].children.value?.map((item, index) => symbol(String(index), item, item)) ?? [];
  }

  function memberSymbol({ children: { key, value } }: MemberCstNode): DocumentSymbol {
    return symbol(nameOf(text.slice(...spanOf(key[0]))), key[0], value[0]);
  }

  function symbol(name: string, label: CstNode, value: ValueCstNode): DocumentSymbol {
    const [start, labelEnd] = spanOf(label);
    return {
      name,
      kind: KINDS[Object.keys(value.children)[0]] ?? SymbolKind.String,
      range: rangeOf(document, start, Math.max(labelEnd, spanOf(value)[1])),
      selectionRange: rangeOf(document, start, labelEnd),
      children: symbolsIn(value),
    };
  }

  const { fragment, value } = parseCst(text, { dialect }).cst.children;
  return { symbols: fragment?.[0].children.member.map(memberSymbol) ?? (value ? symbolsIn(value[0]) : []), folds };
}

/** Chevrotain's ends are inclusive. */
function spanOf({ location }: CstNode): [start: number, end: number] {
  const { startOffset = 0, endOffset = 0 } = location ?? {};
  return [startOffset, Math.max(startOffset, endOffset + 1)];
}

/** The protocol forbids a name that is blank. */
function nameOf(key: string): string {
  let name = key;
  try {
    if (/^["']/.test(key)) name = parse<string>(key);
  } catch {
    // A broken key is shown as it is written.
  }
  return name.trim() === '' ? '""' : clipped(name);
}
