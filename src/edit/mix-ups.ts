// Paths and values that are valid, but probably not what the person who typed them meant.
import { dottedAlternatives } from '../query/steps.js';
import { scanLexeme } from '../syntax/lexemes.js';
import { opens, Token } from '../syntax/states.js';
import type { Path } from '../text/value.js';
import { findValue, rootValue } from './outline.js';

/** If a valid text has no value at the path, the path through a key with dots that it does have. */
export function findDottedPath(text: string, path: Path): Path | undefined {
  const alternatives = dottedAlternatives(path);
  if (alternatives.length === 0 || findValue(text, path)) return undefined;
  return alternatives.find((other) => findValue(text, other.path.slice(0, other.length)))?.path;
}

/** Whether a value has binary such as `^18`, which is far more likely a range of versions. */
export function hasDigitsAsBinary(source: string): boolean {
  for (let lexeme = scanLexeme(source, 0); lexeme.token !== Token.End; lexeme = scanLexeme(source, lexeme.end)) {
    if (lexeme.token === Token.Binary && /^\^\d+$/.test(source.slice(lexeme.start, lexeme.end))) return true;
  }
  return false;
}

/** Whether a string would give way to what may be text without its quotes, such as `1.10` or `node:18`. */
export function replacesString(text: string, path: Path, source: string): boolean {
  const token = rootValue(source)?.token ?? Token.Null;
  const isDeliberate = token === Token.String || token === Token.Null || opens(token);
  return !isDeliberate && findValue(text, path)?.token === Token.String;
}
