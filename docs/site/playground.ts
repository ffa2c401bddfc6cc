// What the user types reaches the page through textContent alone, so it is never markup.
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { Compartment } from '@codemirror/state';
import { Decoration, EditorView, lineNumbers } from '@codemirror/view';
import { minimalSetup } from 'codemirror';
import { type Diagnostic, type Fix, type InputDialect, parseCst, reformat, repair } from '../../src/index.js';
import { isError } from '../../src/text/errors.js';
import { clipped } from '../../src/text/visible.js';
import { blankComments } from './blank-comments.js';
import { button, element } from './elements.js';
import { colouredSpans } from './highlighting.js';
import { matchesView } from './matches-view.js';
import { Replay } from './replay.js';
import { loadSession, saveSession } from './session.js';
import { treeView } from './tree-view.js';

const SAMPLE = `{
  id: 9007199254740993,
  name: 'Honey',
  "last name": "Crisis",
  height: 1.70,
  skills: [
    {name: 'parsing', years: 3},
    {name: 'bees', years: 12}
  ],
  remote: true,
  photo: ^iVBORw0KGgo=
}`;
const DELAY_MS = 100;
const MOST_COUNTED = 10_000;
const MOST_LISTED = 500;

const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
const dialectBox = byId('dialect') as HTMLSelectElement;
const pathBox = byId('path') as HTMLInputElement;
const replay = new Replay(byId('arrived'), byId('growing'), byId('replay-status'));
const saved = loadSession();
const darkness = matchMedia('(prefers-color-scheme: dark)');
const theme = new Compartment();
let timer: number | undefined;

const highlighting = EditorView.decorations.compute(['doc'], ({ doc }) =>
  Decoration.set(
    colouredSpans(doc.toString()).map(({ start, end, className }) =>
      Decoration.mark({ class: className }).range(start, end),
    ),
  ),
);

const editor = new EditorView({
  doc: saved.text ?? SAMPLE,
  parent: byId('editor'),
  extensions: [
    minimalSetup,
    lineNumbers(),
    lintGutter(),
    highlighting,
    EditorView.lineWrapping,
    theme.of(EditorView.darkTheme.of(darkness.matches)),
    EditorView.contentAttributes.of({ 'aria-label': 'Struple text' }),
    EditorView.updateListener.of(({ docChanged }) => {
      if (!docChanged) return;
      replay.clear();
      clearTimeout(timer);
      timer = window.setTimeout(update, DELAY_MS);
    }),
  ],
});

const currentText = (): string => editor.state.doc.toString();
const currentDialect = (): InputDialect => dialectBox.value as InputDialect;

function rangeOf(offset: number, length: number): { from: number; to: number } {
  const end = editor.state.doc.length;
  return { from: Math.min(offset, end), to: Math.min(offset + length, end) };
}

function reveal(offset: number, length: number): void {
  const { from, to } = rangeOf(offset, length);
  editor.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
  editor.focus();
}

function fixName({ edits, isSafe }: Fix): string {
  const [{ length, text }] = edits;
  const shown = clipped(text.trim());
  let name = 'Fix';
  if (edits.every((edit) => edit.text === '')) name = 'Remove';
  else if (edits.length === 1 && shown) name = `${length === 0 ? 'Insert' : 'Change to'} ${shown}`;
  return isSafe ? name : `${name} (unsafe)`;
}

/** @param text The text that was diagnosed. */
function actionsOf({ fix }: Diagnostic, text: string): { name: string; apply: () => void }[] {
  if (!fix) return [];
  const apply = (): void => {
    // After another keystroke, the fix's offsets would point at the wrong characters.
    if (currentText() !== text) return;
    editor.dispatch({
      changes: fix.edits.map((edit) => ({ ...rangeOf(edit.offset, edit.length), insert: edit.text })),
    });
    editor.focus();
  };
  return [{ name: fixName(fix), apply }];
}

function applySafeFixes(): void {
  const { text } = repair(currentText(), { dialect: currentDialect() });
  editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: text } });
}

function listItem(diagnostic: Diagnostic, text: string): HTMLElement {
  const { severity, message, line, column, offset, length } = diagnostic;
  const place = button('place', `${line}:${column}`, () => reveal(offset, length));
  const fixes = actionsOf(diagnostic, text).map(({ name, apply }) => button('fix', name, apply));
  return element('li', severity, place, ` ${message}`, ...fixes);
}

function updateMatches(): void {
  const view = matchesView(currentText(), currentDialect(), pathBox.value);
  byId('match-status').replaceChildren(view.status);
  byId('match-status').className = view.isError ? 'error' : 'rules';
  byId('matches').replaceChildren(...view.rows);
}

function verdictOf(errors: number, isCut: boolean): string {
  if (errors === 0) return 'Valid';
  return `${errors.toLocaleString('en')}${isCut ? ' or more' : ''} ${errors === 1 ? 'mistake' : 'mistakes'}`;
}

async function copyJson(): Promise<void> {
  try {
    await navigator.clipboard.writeText(byId('json').textContent ?? '');
    byId('copy-status').textContent = 'Copied';
  } catch {
    // A page that is served without TLS has no clipboard.
    getSelection()?.selectAllChildren(byId('json'));
    byId('copy-status').textContent = 'Selected: copy it with the keyboard';
  }
}

function keepSession(): void {
  byId('not-kept').hidden = saveSession({ text: currentText(), path: pathBox.value, dialect: dialectBox.value });
}

function update(): void {
  const [text, dialect] = [currentText(), currentDialect()];
  const { cst, diagnostics: all } = parseCst(text, { dialect, maxDiagnostics: MOST_COUNTED });
  // Text that is too large for a tree is no less valid.
  const diagnostics = all.filter(({ code }) => code !== 'tree-budget');
  const errors = diagnostics.filter(isError).length;
  const isCut = diagnostics.some((diagnostic) => diagnostic.code === 'max-diagnostics' && isError(diagnostic));
  const listed = diagnostics.slice(0, MOST_LISTED).map((diagnostic) => listItem(diagnostic, text));
  if (diagnostics.length > MOST_LISTED)
    listed.push(element('li', 'rules', `Only the first ${MOST_LISTED} are listed.`));

  const marks = diagnostics.map((diagnostic) => ({
    ...rangeOf(diagnostic.offset, diagnostic.length),
    severity: diagnostic.severity,
    message: diagnostic.message,
    actions: actionsOf(diagnostic, text),
  }));
  editor.dispatch(setDiagnostics(editor.state, marks));
  byId('status').textContent = verdictOf(errors, isCut);
  byId('status').className = errors === 0 ? 'valid' : 'error';
  byId('fix-all').hidden = !diagnostics.some(({ fix }) => fix?.isSafe);
  byId('diagnostics').replaceChildren(...listed);
  byId('json').textContent = errors === 0 ? reformat(blankComments(text), { dialect: 'json', indent: 2 }) : '';
  byId('copy').hidden = errors > 0;
  byId('copy-status').textContent = '';
  byId('tree').replaceChildren(all.find(({ code }) => code === 'tree-budget')?.message ?? treeView(cst, reveal));
  updateMatches();
  keepSession();
}

pathBox.value = saved.path ?? pathBox.value;
dialectBox.value = saved.dialect ?? dialectBox.value;
byId('replay').addEventListener('click', () => replay.start(currentText(), currentDialect()));
byId('fix-all').addEventListener('click', applySafeFixes);
byId('copy').addEventListener('click', copyJson);
darkness.addEventListener('change', () => {
  editor.dispatch({ effects: theme.reconfigure(EditorView.darkTheme.of(darkness.matches)) });
});
window.addEventListener('pagehide', keepSession);
dialectBox.addEventListener('change', () => {
  replay.clear();
  update();
});
pathBox.addEventListener('input', updateMatches);
update();
