import { Char } from '../../grammar/characters.js';
import { type Diagnostic, type DiagnosticCode, errorAt } from '../text/errors.js';
import type { SyntaxSettings } from '../text/limits.js';
import type { Place } from '../text/places.js';
import { clipped } from '../text/visible.js';
import type { Lexeme } from './lexemes.js';
import type { State, Token } from './states.js';

export interface PlacedToken {
  token: Token;
  start: Place;
  end: Place;
}

/**
 * All that a message may depend on. It is little enough for a stream to supply, so the reader and `parse` report the
 * same first error. Places are functions, because they cost time and only a mistake needs them.
 */
export interface Situation {
  /** The whole text, or the part of a stream from the lexeme on. */
  readonly text: string;
  readonly state: State;
  readonly settings: SyntaxSettings;
  /** The text is one record of a larger input. */
  readonly isRecord?: boolean;
  /** The last token that was accepted. */
  previous(): PlacedToken | undefined;
  /** The innermost bracket that is open. */
  opener(): Place;
  placeAt(offset: number): Place;
  /** Tells a stream that the verdict depends on the text up to this offset. */
  dependOn(offset: number): void;
}

/** How far past a lexeme a message may look. */
export const LOOKAHEAD = 64;

/** The offset of the next character after a lexeme that is not a space or a tab. */
export function peekAfter(situation: Situation, lexeme: Lexeme): number {
  let offset = lexeme.end;
  for (; offset < lexeme.end + LOOKAHEAD; offset++) {
    const code = situation.text.charCodeAt(offset);
    if (code !== Char.Space && code !== Char.Tab) break;
  }
  situation.dependOn(offset);
  return offset;
}

/** Whether a colon follows, other than the one in a URL or after a drive letter. */
export function looksLikeKey(situation: Situation, lexeme: Lexeme): boolean {
  const colon = peekAfter(situation, lexeme);
  if (situation.text[colon] !== ':') return false;
  situation.dependOn(colon + 1);
  return situation.text[colon + 1] !== '/' && situation.text[colon + 1] !== '\\';
}

export function faultAt(situation: Situation, lexeme: Lexeme, code: DiagnosticCode, message: string): Diagnostic {
  return errorAt(situation.placeAt(lexeme.start), lexeme.end - lexeme.start, code, message);
}

/** What a message calls the text. */
export function textName({ isRecord }: Pick<Situation, 'isRecord'>): string {
  return isRecord ? 'record' : 'input';
}

/** The lexeme's text, fit for a message. */
export function shown(situation: Situation, lexeme: Lexeme): string {
  return clipped(situation.text.slice(lexeme.start, lexeme.end));
}
