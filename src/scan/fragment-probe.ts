import { Char, isLineBreak, isWhiteSpace } from '../../grammar/characters.js';
import { fragmentFault } from '../syntax/faults.js';
import { canBeKey, Token } from '../syntax/states.js';
import { ParseError } from '../text/errors.js';
import { FIRST_BYTE_TOKENS, Unsure } from './byte-lexer.js';
import { Examination } from './examine.js';
import type { Tokenizer } from './tokenizer.js';

/** Looks at the first two tokens of a document, and takes neither. */
export class FragmentProbe {
  /** Bytes of the first token and of the white space seen after it; 0 while that token is unfinished. */
  #seen = 0;

  constructor(private readonly tokenizer: Tokenizer) {}

  /** Whether a key and a colon come next; nothing if that needs more input. */
  isFragment(): boolean | undefined {
    const { window, intake, position, settings } = this.tokenizer;
    const { bytes } = window;
    if (!canBeKey(FIRST_BYTE_TOKENS[bytes[position]])) return false;
    const keyLength = this.#seen || this.#measureKey();
    if (keyLength === undefined) return this.#wait();
    if (keyLength === 0) return false;

    // In a sequence, a string alone on its line is delivered without waiting for the next line.
    let next = position + keyLength;
    while (isWhiteSpace(bytes[next]) && !(settings.multiple && isLineBreak(bytes[next]))) next++;
    const isUndecided = next === window.end && !intake.isExhausted;
    this.#seen = isUndecided ? next - position : 0;
    if (isUndecided) return this.#wait();
    if (bytes[next] !== Char.Colon) return false;
    if (!settings.jsonOnly) return true;
    const examination = new Examination(this.tokenizer, keyLength);
    throw new ParseError(fragmentFault(examination, examination.lexeme));
  }

  #wait(): undefined {
    this.tokenizer.checkPendingLength();
  }

  /** The length of the first token if it can be a key, else 0. A string in doubt has a fault. */
  #measureKey(): number | undefined {
    const { window, intake, lexer, position } = this.tokenizer;
    const first = FIRST_BYTE_TOKENS[window.bytes[position]];
    const end = lexer.scan(first, position);
    if (end >= 0) return end - position;
    if (end === Unsure.Incomplete && !intake.isExhausted) return undefined;
    const examination = new Examination(this.tokenizer, lexer.covered);
    lexer.covered = 0;
    return first !== Token.String && canBeKey(examination.lexeme.token) ? examination.byteLength : 0;
  }
}
