// The reference: Chevrotain's own lexer and parser on the grammar, with none of the library's judging before or after.
import type { DocumentCstNode } from '../generated/cst.js';
import { createLexer, StrupleParser } from '../src/grammar.js';
import { type Input, ParseError, type ParseOptions, treeValue, type Value } from '../src/index.js';
import { decodeInput } from '../src/text/encoding.js';
import { type DiagnosticCode, errorAt } from '../src/text/errors.js';
import { START } from '../src/text/places.js';

const lexer = createLexer();
const parser = new StrupleParser();

/** Whether a mistake with this code is one of grammar, and not of a limit, a dialect or a choice of the caller's. */
export function breaksGrammar(code: string): boolean {
  return !/^(?:max-.*|not-json|number-overflow|duplicate-key|prototype-key)$/.test(code);
}

function refusal(message: string, code: DiagnosticCode = 'unexpected-token'): ParseError {
  return new ParseError(errorAt(START, 0, code, `Chevrotain: ${message}`));
}

export function readByChevrotain(input: Input, options: ParseOptions = {}): Value {
  const { text, error } = decodeInput(input, options.encoding);
  if (error) throw new ParseError(error);
  const { tokens, errors } = lexer.tokenize(text);
  if (errors.length > 0) throw refusal(errors[0].message);
  parser.input = tokens;
  try {
    const tree = parser.document() as DocumentCstNode;
    if (parser.errors.length > 0) throw refusal(parser.errors[0].message);
    return treeValue(tree, { integers: options.integers });
  } catch (thrown) {
    // It recurses, so some hundreds of open brackets overflow the stack.
    throw thrown instanceof RangeError ? refusal(thrown.message, 'tree-budget') : thrown;
  }
}
