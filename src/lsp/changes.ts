// The changes that the server offers: one fix, all safe fixes, and formatting.
import {
  type CodeAction,
  CodeActionKind,
  type FormattingOptions,
  type Range,
  type TextEdit,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { repair, repairRecord, repairSettings } from '../diagnose/repair/repair.js';
import { formatJsonc } from '../edit/restyle.js';
import { firstLineBreak } from '../edit/spacing.js';
import { changeRecords } from '../records/change-records.js';
import { reformatText } from '../rewrite/reformat.js';
import { type Fix, ParseError } from '../text/errors.js';
import type { InputDialect } from '../text/options.js';
import { contentStart } from '../text/places.js';
import { hasLoneSurrogate } from '../text/strings.js';
import { clipped } from '../text/visible.js';
import { chunksOf, type Problem } from './diagnostics.js';
import { editsToward, rangeOf, readingOf } from './documents.js';

/** The fixes of the problems on the lines of a range: a missing comma has no width for the cursor to be on. */
export function quickFixes(document: TextDocument, problems: Problem[], { start, end }: Range): CodeAction[] {
  return problems.flatMap(({ diagnostic, fix }) => {
    if (!fix || diagnostic.range.end.line < start.line || diagnostic.range.start.line > end.line) return [];
    const edits = fix.edits.map(({ offset, length, text }) => ({
      range: rangeOf(document, offset, offset + length),
      newText: text,
    }));
    return {
      title: `${describeFix(document, fix) ?? diagnostic.message}${fix.isSafe ? '' : ' (unsafe)'}`,
      kind: CodeActionKind.QuickFix,
      diagnostics: [diagnostic],
      isPreferred: fix.isSafe,
      edit: { changes: { [document.uri]: edits } },
    };
  });
}

/** A fix of several edits is better told by its diagnostic's message. */
function describeFix(document: TextDocument, { edits }: Fix): string | undefined {
  if (edits.length !== 1) return undefined;
  const [{ offset, length, text }] = edits;
  const [removed, added] = [document.getText().slice(offset, offset + length), text].map((one) => clipped(one.trim()));
  if (removed && added) return `Replace ${removed} with ${added}`;
  return removed ? `Remove "${removed}"` : added ? `Add "${added}"` : undefined;
}

/** What `struple fix` does without `--unsafe`. */
export async function fixAll(document: TextDocument): Promise<CodeAction[]> {
  const { dialect, lines } = readingOf(document);
  const text = document.getText();
  const edits = editsToward(document, lines ? await fixRecords(text, dialect) : repair(text, { dialect }).text);
  const edit = { changes: { [document.uri]: edits } };
  return edits.length > 0 ? [{ title: 'Apply all safe fixes', kind: CodeActionKind.SourceFixAll, edit }] : [];
}

async function fixRecords(text: string, dialect: InputDialect): Promise<string> {
  // Records are split as UTF-8, which has no way to write half of a surrogate pair.
  if (hasLoneSurrogate(text)) return text;
  const settings = repairSettings({ dialect });
  let fixed = text.slice(0, contentStart(text));
  const pieces = changeRecords(
    chunksOf(text),
    { dialect, encoding: 'utf-8' },
    {
      bad: (record, origin) => repairRecord(record, origin, settings).text,
    },
  );
  try {
    for await (const piece of pieces) fixed += piece;
  } catch (error) {
    if (error instanceof ParseError) return text;
    throw error;
  }
  return fixed;
}

/** What `struple fmt` does. A document with an error is left as it is: its diagnostics say why. */
export function format(document: TextDocument, { insertSpaces, tabSize }: FormattingOptions): TextEdit[] {
  const { dialect, lines } = readingOf(document);
  const text = document.getText();
  const indent = lines ? 0 : insertSpaces ? Math.min(tabSize, 10) : '\t';
  // Formatting would drop the record separators of RFC 7464, and the programs that such a file is for need them.
  if (text.includes('\x1e')) return [];
  try {
    if (dialect === 'jsonc') return editsToward(document, formatJsonc(text, { indent }));
    const options = { dialect, indent, multiple: lines, fragment: 'keep' } as const;
    const formatted = reformatText(text, options, { inputDialect: dialect, keepsEscapes: true });
    const body = `${formatted.trimEnd()}\n`.replaceAll('\n', firstLineBreak(text) ?? '\n');
    return editsToward(document, text.slice(0, contentStart(text)) + body);
  } catch (error) {
    if (error instanceof ParseError) return [];
    throw error;
  }
}
