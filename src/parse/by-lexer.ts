// How the generated rules read a token that has no tuned method in the scanners. The lexer checks it, so these serve the
// strict rules too. They are not methods, so that a bundle holds them only if some rule calls them.
import type { Scanner } from '../../generated/trusted-parser.js';
import { scanLexeme } from '../syntax/lexemes.js';
import type { Token } from '../syntax/states.js';
import type { Value } from '../text/value.js';
import { valueOfToken } from './assemble.js';

/** Reads a token of this kind, and gives it as it is written. */
export function readSpelling(scanner: Scanner, token: Token): string {
  const lexeme = scanLexeme(scanner.text, scanner.position);
  if (lexeme.token !== token) scanner.fail();
  scanner.position = lexeme.end;
  return scanner.text.slice(lexeme.start, lexeme.end);
}

export function readScalar(scanner: Scanner, token: Token): Value {
  return valueOfToken(token, readSpelling(scanner, token), scanner.integers);
}
