// Colours the editor with the library's own scanner, so the colours cannot disagree with the parser.
import { RangeSetBuilder } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';
import { scanLexeme } from '../../src/syntax/lexemes.js';
import { canBeKey, Token } from '../../src/syntax/states.js';

const MOST_TOKENS = 50_000;
const mark = (name: string): Decoration => Decoration.mark({ class: `token-${name}` });
const KEY = mark('key');
const MARKS: Partial<Record<Token, Decoration>> = {
  [Token.String]: mark('string'),
  [Token.Binary]: mark('binary'),
  [Token.Integer]: mark('literal'),
  [Token.Float]: mark('literal'),
  [Token.True]: mark('literal'),
  [Token.False]: mark('literal'),
  [Token.Null]: mark('literal'),
};

function decorate(text: string): DecorationSet {
  const marks = new RangeSetBuilder<Decoration>();
  let lexeme = scanLexeme(text, 0);
  for (let count = 0; lexeme.token !== Token.End && count < MOST_TOKENS; count++) {
    const next = scanLexeme(text, lexeme.end);
    const decoration = canBeKey(lexeme.token) && next.token === Token.Colon ? KEY : MARKS[lexeme.token];
    if (decoration) marks.add(lexeme.start, lexeme.end, decoration);
    lexeme = next;
  }
  return marks.finish();
}

export const highlighting = EditorView.decorations.compute(['doc'], ({ doc }) => decorate(doc.toString()));
