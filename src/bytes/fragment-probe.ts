import { isLineBreak, isWhiteSpace } from '../../grammar/characters.js';
import { fragmentFault } from '../syntax/faults.js';
import { beginsFragment, canBeKey, Token } from '../syntax/states.js';
import { ParseError } from '../text/errors.js';
import { LIMITS } from '../text/limits.js';
import { Unsure } from './byte-lexer.js';
import { FIRST_BYTE_TOKENS } from './first-bytes.js';
import { TokenErrors } from './token-errors.js';
import type { TokenizerState } from './tokenizer-state.js';

/** Looks at the first two tokens of a document, and takes neither. */
export class FragmentProbe {
  /** Bytes of the first token and of the white space seen after it; 0 while that token is unfinished. */
  #seen = 0;

  constructor(private readonly tokenizer: TokenizerState) {}

  /** Whether a key and a colon come next; nothing if that needs more input. */
  isFragment(): boolean | undefined {
    const { buffer, pieces, position, settings } = this.tokenizer;
    const { bytes } = buffer;
    const first = FIRST_BYTE_TOKENS[bytes[position]];
    if (!canBeKey(first)) return false;
    const keyLength = this.#seen || this.#measureKey();
    if (keyLength === undefined) return undefined;
    if (keyLength === 0) return false;

    // In a sequence, a string alone on its line is delivered without waiting for the next line.
    let next = position + keyLength;
    while (isWhiteSpace(bytes[next]) && !(settings.multiple && isLineBreak(bytes[next]))) next++;
    const isUndecided = next === buffer.end && !pieces.isExhausted;
    this.#seen = isUndecided ? next - position : 0;
    // The white space is held, though it is no token, so it has a bound that a small limit on tokens does not lower.
    if (next - position > LIMITS.maxLength.byDefault) this.tokenizer.checkTokenLength(next - position);
    if (isUndecided) return undefined;
    if (!beginsFragment(first, FIRST_BYTE_TOKENS[bytes[next]])) return false;
    if (!settings.jsonOnly) return true;
    const examination = new TokenErrors(this.tokenizer, keyLength);
    throw new ParseError(fragmentFault(examination, examination.lexeme));
  }

  /** The length of the first token if it can be a key, else 0. A string in doubt has a fault. */
  #measureKey(): number | undefined {
    const { buffer, pieces, lexer, position } = this.tokenizer;
    const first = FIRST_BYTE_TOKENS[buffer.bytes[position]];
    const end = lexer.scan(first, position);
    this.tokenizer.checkTokenLength(end >= 0 ? end - position : lexer.covered);
    if (end >= 0) return end - position;
    if (end === Unsure.Incomplete && !pieces.isExhausted) return undefined;
    const examination = new TokenErrors(this.tokenizer, lexer.covered);
    lexer.covered = 0;
    return first !== Token.String && canBeKey(examination.lexeme.token) ? examination.byteLength : 0;
  }
}
