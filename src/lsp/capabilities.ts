// Fits each answer to what the client has said that it understands.
import {
  type ClientCapabilities,
  type CodeAction,
  CodeActionKind,
  type Command,
  type DocumentSymbol,
  type FoldingRange,
  type ServerCapabilities,
  type SymbolInformation,
  SymbolKind,
  TextDocumentSyncKind,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';

/** How a client without code action literals gets a fix. Its arguments are a URI, a version and the edit. */
export const APPLY_FIX = 'struple.applyFix';

export function serverCapabilities(client: ClientCapabilities): ServerCapabilities {
  const form = actionForm(client);
  const codeActionKinds = [CodeActionKind.QuickFix, CodeActionKind.SourceFixAll];
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    codeActionProvider: form === 'literal' ? { codeActionKinds } : form === 'command',
    executeCommandProvider: form === 'command' ? { commands: [APPLY_FIX] } : undefined,
    documentFormattingProvider: true,
    documentSymbolProvider: true,
    foldingRangeProvider: true,
  };
}

function actionForm({ textDocument, workspace }: ClientCapabilities): 'literal' | 'command' | 'none' {
  if (textDocument?.codeAction?.codeActionLiteralSupport) return 'literal';
  return workspace?.applyEdit ? 'command' : 'none';
}

export function actionsFor(
  client: ClientCapabilities,
  { uri, version }: TextDocument,
  actions: CodeAction[],
): (CodeAction | Command)[] {
  const form = actionForm(client);
  if (form === 'none') return [];
  if (form === 'command') {
    return actions.map(({ title, edit }) => ({ title, command: APPLY_FIX, arguments: [uri, version, edit] }));
  }
  if (client.textDocument?.codeAction?.isPreferredSupport) return actions;
  return actions.map(({ isPreferred: _, ...action }) => action);
}

export function symbolsFor(
  client: ClientCapabilities,
  uri: string,
  symbols: DocumentSymbol[],
): DocumentSymbol[] | SymbolInformation[] {
  const { symbolKind, hierarchicalDocumentSymbolSupport } = client.textDocument?.documentSymbol ?? {};
  // Every client knows the kinds up to `Array`.
  const known = (kind: SymbolKind): SymbolKind => {
    if (kind <= SymbolKind.Array || symbolKind?.valueSet?.includes(kind)) return kind;
    return kind === SymbolKind.Object ? SymbolKind.Module : SymbolKind.Constant;
  };
  const nested = (symbol: DocumentSymbol): DocumentSymbol => ({
    ...symbol,
    kind: known(symbol.kind),
    children: symbol.children?.map(nested),
  });
  if (hierarchicalDocumentSymbolSupport) return symbols.map(nested);

  const flat: SymbolInformation[] = [];
  const list = ({ name, kind, range, children = [] }: DocumentSymbol, containerName?: string): void => {
    flat.push({ name, kind: known(kind), location: { uri, range }, containerName });
    for (const child of children) list(child, name);
  };
  for (const symbol of symbols) list(symbol);
  return flat;
}

export function foldsFor(client: ClientCapabilities, folds: FoldingRange[]): FoldingRange[] {
  return folds.slice(0, client.textDocument?.foldingRange?.rangeLimit);
}
