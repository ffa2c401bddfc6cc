// What the user types reaches the page through textContent alone, so it is never markup.
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { EditorView, lineNumbers } from '@codemirror/view';
import { minimalSetup } from 'codemirror';
import { type Diagnostic, parseCst, reformat } from '../../src/index.js';
import { element, placeButton } from './elements.js';
import { highlighting } from './highlighting.js';
import { treeView } from './tree-view.js';

const SAMPLE = `{
  id: 9007199254740993,
  name: 'Honey',
  "last name": "Crisis",
  height: 1.70,
  skills: ['parsing', 'bees'],
  remote: true,
  photo: ^iVBORw0KGgo=
}`;
const DELAY_MS = 100;

const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
const jsonOnly = byId('json-only') as HTMLInputElement;
let timer: number | undefined;

const editor = new EditorView({
  doc: SAMPLE,
  parent: byId('editor'),
  extensions: [
    minimalSetup,
    lineNumbers(),
    lintGutter(),
    highlighting,
    EditorView.lineWrapping,
    EditorView.darkTheme.of(matchMedia('(prefers-color-scheme: dark)').matches),
    EditorView.contentAttributes.of({ 'aria-label': 'Struple text' }),
    EditorView.updateListener.of(({ docChanged }) => {
      if (!docChanged) return;
      clearTimeout(timer);
      timer = window.setTimeout(update, DELAY_MS);
    }),
  ],
});

function rangeOf(offset: number, length: number): { from: number; to: number } {
  const end = editor.state.doc.length;
  return { from: Math.min(offset, end), to: Math.min(offset + length, end) };
}

function reveal(offset: number, length: number): void {
  const { from, to } = rangeOf(offset, length);
  editor.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
  editor.focus();
}

function listItem({ severity, message, line, column, offset, length }: Diagnostic): HTMLElement {
  const place = placeButton(`${line}:${column}`, () => reveal(offset, length));
  return element('li', severity, place, ` ${message}`);
}

function update(): void {
  const text = editor.state.doc.toString();
  const { cst, diagnostics: all } = parseCst(text, { dialect: jsonOnly.checked ? 'json' : 'struple' });
  // Text that is too large for a tree is no less valid.
  const diagnostics = all.filter(({ code }) => code !== 'tree-budget');
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;

  const marks = diagnostics.map(({ severity, message, offset, length }) => ({
    ...rangeOf(offset, length),
    severity,
    message,
  }));
  editor.dispatch(setDiagnostics(editor.state, marks));
  byId('status').textContent = errors === 0 ? 'Valid' : `${errors} ${errors === 1 ? 'mistake' : 'mistakes'}`;
  byId('status').className = errors === 0 ? 'valid' : 'error';
  byId('diagnostics').replaceChildren(...diagnostics.map(listItem));
  byId('json').textContent = errors === 0 ? reformat(text, { dialect: 'json', indent: 2 }) : '';
  byId('tree').replaceChildren(all.find(({ code }) => code === 'tree-budget')?.message ?? treeView(cst, reveal));
}

jsonOnly.addEventListener('change', update);
update();
