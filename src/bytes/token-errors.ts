// The tokenizer's slow way: decodes the bytes round a token and asks the rules for text, so both give one verdict.
import { Char } from '../../grammar/characters.js';
import { findFault } from '../syntax/faults.js';
import { intendedToken, type Lexeme, scanLexeme } from '../syntax/lexemes.js';
import { LOOKAHEAD, type PlacedToken, type Situation } from '../syntax/situation.js';
import { closes, inBrackets, opens, State, Token, transition } from '../syntax/states.js';
import { encodingError } from '../text/encoding.js';
import { type Diagnostic, errorAt } from '../text/errors.js';
import type { SyntaxSettings } from '../text/limits.js';
import { type Place, Places, placeWithin } from '../text/places.js';
import type { TokenizerState } from './tokenizer-state.js';
import { decodeUtf8, encodeText, validEnd } from './utf8.js';

/** Bytes to decode past the token: enough for any lookahead, in characters of any width. */
const MARGIN = LOOKAHEAD * 4;
const LONGEST_CHARACTER = 4;

export class TokenErrors implements Situation {
  readonly text: string;
  readonly state: State;
  readonly settings: SyntaxSettings;
  readonly lexeme: Lexeme;
  /** The text stops at bytes that are not valid. */
  readonly #isBroken: boolean;
  /** The text stops where the source has got to. */
  readonly #mayGrow: boolean;
  #dependsUntil = 0;

  /** Looks at the token at the tokenizer's position, which is known to cover `covered` bytes. */
  constructor(
    private readonly tokenizer: TokenizerState,
    covered: number,
  ) {
    const { buffer, decoder, pieces, position } = tokenizer;
    const limit = Math.min(buffer.end, position + covered + MARGIN);
    const end = validEnd(buffer.bytes, position, limit, decoder.isText);
    const mayBeSplit = limit - end < LONGEST_CHARACTER && (limit < buffer.end || !pieces.isExhausted);
    this.#isBroken = end < limit && !mayBeSplit;
    this.#mayGrow = limit === buffer.end && !pieces.isExhausted;
    this.text = decodeUtf8(buffer.bytes, position, end, decoder.isText);
    this.state = tokenizer.state;
    this.settings = tokenizer.settings;
    this.lexeme = scanLexeme(this.text, 0);
  }

  get byteLength(): number {
    return encodeText(this.text.slice(0, this.lexeme.end)).length;
  }

  verdict(): Diagnostic | 'valid' | 'undecided' {
    const fault = findFault(this, this.lexeme);
    if (this.#dependsUntil >= this.text.length) {
      if (this.#isBroken) return encodingError(this.tokenizer.decoder.encoding, this.placeAt(this.text.length));
      if (this.#mayGrow) return 'undecided';
    }
    return fault ? (this.#cutOffRecord() ?? fault) : 'valid';
  }

  /** After the line `{"a":25`, the next record is not to blame for coming where a comma should. */
  #cutOffRecord(): Diagnostic | undefined {
    const { state, lexeme, tokenizer } = this;
    if (!tokenizer.settings.multiple || !inBrackets(state) || closes(lexeme.token)) return undefined;
    if (lexeme.token === Token.End || transition(state, intendedToken(lexeme.token, state)) !== State.Refused)
      return undefined;
    const here = this.placeAt(0);
    const record = tokenizer.positions.opener(1);
    const previous = this.previous();
    if (!previous || (here.column > 1 && this.text.charCodeAt(0) !== Char.RecordSeparator)) return undefined;
    const isOneLine = previous.end.line === record.line;
    if (!isOneLine && !opens(lexeme.token)) return undefined;
    const message = `The record that starts on line ${record.line} is not closed before line ${here.line}: it is cut off, or a bracket is missing`;
    return errorAt(isOneLine ? previous.end : record, 0, 'unexpected-end', message);
  }

  previous(): PlacedToken | undefined {
    return this.tokenizer.positions.previous();
  }

  opener(): Place {
    return this.tokenizer.positions.opener();
  }

  placeAt(offset: number): Place {
    return placeWithin(this.tokenizer.positions.placeAt(this.tokenizer.position), new Places(this.text, 1).at(offset));
  }

  dependOn(offset: number): void {
    this.#dependsUntil = Math.max(this.#dependsUntil, offset);
  }
}
