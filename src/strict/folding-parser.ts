// Runs the grammar when only the value is wanted. A whole tree takes some 250 bytes a token, and that memory costs more
// time than the parsing. So each node for a value is read as soon as it is complete, and its value takes its place.
import type { CstNode, IToken } from 'chevrotain';
import { StrupleParser } from '../../grammar/rules.js';
import { punctuationToken } from '../syntax/lexemes.js';
import { Token } from '../syntax/states.js';
import type { Value } from '../text/value.js';
import { sharedLexer, TREE_BUDGET } from '../tree/tree.js';
import type { FoldedDocument, FoldedValue, TreeReader } from '../tree/tree-value.js';
import { TokenWindow } from './token-window.js';

interface OpenNode {
  name: string;
  children: Record<string, unknown[] | undefined>;
}

/** The overrides without that keyword are of Chevrotain's internals, which is why its version is pinned. */
class FoldingParser extends StrupleParser {
  declare CST_STACK: OpenNode[];
  // Set only during `read`, so that nothing keeps an input alive.
  #tokens!: TokenWindow;
  #reader!: TreeReader;
  #levelsLeft = 0;

  read(text: string, reader: TreeReader, maxDepth: number): Value | undefined {
    const tokens = new TokenWindow(sharedLexer(), text);
    this.#tokens = tokens;
    this.#reader = reader;
    this.#levelsLeft = Math.min(maxDepth, TREE_BUDGET.depth);
    this.input = [];
    try {
      const tree = this.document() as unknown as FoldedDocument;
      return this.errors.length > 0 || tokens.hasFailed ? undefined : reader.document(tree);
    } finally {
      this.input = [];
      this.#tokens = undefined as never;
      this.#reader = undefined as never;
    }
  }

  protected override LA(distance: number): IToken {
    return this.#tokens.peek(distance);
  }

  protected override LA_FAST(distance: number): IToken {
    return this.#tokens.peek(distance);
  }

  consumeToken(): void {
    this.#tokens.advance();
  }

  cstInvocationStateUpdate(name: string): void {
    if (isLevel(name) && --this.#levelsLeft < 0) this.#tokens.fail();
    // Chevrotain's own `Object.create(null)` makes a slow dictionary of every node.
    this.CST_STACK.push({ name, children: {} });
  }

  cstPostNonTerminal(node: CstNode, name: string): void {
    if (isLevel(name)) this.#levelsLeft++;
    this.#addChild(name, name === 'value' ? this.#reader.value(node as unknown as FoldedValue) : node);
  }

  cstPostTerminal(name: string, token: IToken): void {
    // Punctuation says nothing of the value.
    if (token.image.length > 1 || punctuationToken(token.image.charCodeAt(0)) === Token.Stray)
      this.#addChild(name, token);
  }

  #addChild(name: string, child: unknown): void {
    const { children } = this.CST_STACK[this.CST_STACK.length - 1];
    const siblings = children[name];
    if (siblings === undefined) children[name] = [child];
    else siblings.push(child);
  }
}

function isLevel(rule: string): boolean {
  return rule === 'object' || rule === 'array' || rule === 'fragment';
}

// Built on first use, so that a program that never parses strictly does not pay for it.
let parser: FoldingParser | undefined;

/** The value, or nothing if the grammar refuses the text or it is nested too deep. */
export function parseFolding(text: string, reader: TreeReader, maxDepth: number): Value | undefined {
  parser ??= new FoldingParser();
  return parser.read(text, reader, maxDepth);
}
