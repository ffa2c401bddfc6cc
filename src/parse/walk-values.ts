// Goes through a valid text token by token. It is slower than the generated rules, but needs no stack, passes over
// JSONC's comments and trailing commas, and knows where each value is.
import { type Lexeme, scanPastComments } from '../syntax/lexemes.js';
import { closes, opens, Token } from '../syntax/states.js';
import { contentStart } from '../text/places.js';
import { decodeString } from '../text/strings.js';

/**
 * Called with the first token of a value, and with its key if it is a member. What it returns is the `parent` of the
 * values inside, and `undefined` passes over them.
 */
export type Enter<Node> = (parent: Node, step: string | number, first: Lexeme, key?: Lexeme) => Node | undefined;

interface Level<Node> {
  node: Node | undefined;
  count: number;
}

/** Enters each value in the order of the text. The root is the child `''` of `holder`, as it is for a reviver. */
export function walkValues<Node>(text: string, holder: Node, enter: Enter<Node>): void {
  const levels: Level<Node>[] = [];
  let key: Lexeme | undefined;
  let next = scanPastComments(text, contentStart(text));
  while (next.token !== Token.End) {
    const lexeme = next;
    next = scanPastComments(text, lexeme.end);
    if (closes(lexeme.token)) levels.pop();
    else if (next.token === Token.Colon) {
      key = lexeme;
      // A fragment is an object whose first key stands in for the brace.
      if (levels.length === 0) levels.push({ node: enter(holder, '', { ...key, token: Token.LeftBrace }), count: 0 });
    } else if (lexeme.token !== Token.Comma && lexeme.token !== Token.Colon) {
      const level = levels[levels.length - 1];
      let node: Node | undefined;
      if (!level) node = enter(holder, '', lexeme);
      else if (level.node)
        node = enter(level.node, key ? keyOf(text.slice(key.start, key.end)) : level.count++, lexeme, key);
      if (opens(lexeme.token)) levels.push({ node, count: 0 });
      key = undefined;
    }
  }
}

/** The key that a token spells, quoted or bare. */
export function keyOf(spelling: string): string {
  return spelling[0] === '"' || spelling[0] === "'" ? decodeString(spelling.slice(1, -1)) : spelling;
}
