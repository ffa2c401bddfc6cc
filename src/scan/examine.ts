// The tokenizer's slow way: decodes the bytes round a token and asks the rules for text, so both give one verdict.
import { findFault } from '../syntax/faults.js';
import { type Lexeme, scanLexeme } from '../syntax/lexemes.js';
import { LOOKAHEAD, type PlacedToken, type Situation } from '../syntax/situation.js';
import type { State } from '../syntax/states.js';
import { encodingError } from '../text/encoding.js';
import type { Diagnostic } from '../text/errors.js';
import type { SyntaxSettings } from '../text/limits.js';
import { type Place, Places, placeWithin } from '../text/places.js';
import type { Tokenizer } from './tokenizer.js';
import { decodeUtf8, encodeText, validEnd } from './utf8.js';

/** Bytes to decode past the token: enough for any lookahead, in characters of any width. */
const MARGIN = LOOKAHEAD * 4;
const LONGEST_CHARACTER = 4;

export class Examination implements Situation {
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
    private readonly tokenizer: Tokenizer,
    covered: number,
  ) {
    const { window, intake, position } = tokenizer;
    const limit = Math.min(window.end, position + covered + MARGIN);
    const end = validEnd(window.bytes, position, limit, intake.isText);
    const mayBeSplit = limit - end < LONGEST_CHARACTER && (limit < window.end || !intake.isExhausted);
    this.#isBroken = end < limit && !mayBeSplit;
    this.#mayGrow = limit === window.end && !intake.isExhausted;
    this.text = decodeUtf8(window.bytes, position, end, intake.isText);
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
      if (this.#isBroken) return encodingError(this.tokenizer.intake.encoding, this.placeAt(this.text.length));
      if (this.#mayGrow) return 'undecided';
    }
    return fault ?? 'valid';
  }

  previous(): PlacedToken | undefined {
    return this.tokenizer.marks.previous();
  }

  opener(): Place {
    return this.tokenizer.marks.opener();
  }

  placeAt(offset: number): Place {
    return placeWithin(this.tokenizer.marks.placeAt(this.tokenizer.position), new Places(this.text, 1).at(offset));
  }

  dependOn(offset: number): void {
    this.#dependsUntil = Math.max(this.#dependsUntil, offset);
  }
}
