import { duplicateKeyFault, findFault, prototypeKeyFault } from '../../syntax/faults.js';
import { type Lexeme, scanPastComments, startsFragment } from '../../syntax/lexemes.js';
import type { PlacedToken, Situation } from '../../syntax/situation.js';
import { expectsColon, opens, State, stateInside, Token, transition } from '../../syntax/states.js';
import type { Diagnostic } from '../../text/errors.js';
import { limitError } from '../../text/limits.js';
import { type Place, Places, placeWithin } from '../../text/places.js';
import { decodeString } from '../../text/strings.js';
import type { DocumentSettings } from '../settings.js';
import type { Report } from './report.js';
import type { Stack } from './trials.js';

/** A token of the repaired text. */
export interface RepairedToken extends Lexeme {
  /** It is not in the text, or stands for text that is not a token. */
  isGuess: boolean;
}

export interface CheckOptions {
  findsDuplicates: boolean;
  /** Receives the repaired tokens, which always make a whole document. */
  onToken?: (token: RepairedToken) => void;
  /** The tokens so far were no part of the document. */
  onRestart?: () => void;
  /** Where the text begins, if it is part of a larger input. */
  origin?: Place;
  /** Receives each mistake that was dealt with, once its fix is final. With `isRefused` it has none, as any would make something up. */
  onSettled?: (mistake: Diagnostic, isRefused: boolean) => void;
}

/** An open object, array or fragment. `state` is the state to return to. */
interface Container extends Stack {
  readonly outer: Container | undefined;
  readonly opener: RepairedToken;
  readonly depth: number;
  keyCount: number;
  /** The end of the item before the latest comma: where a lost closing bracket may belong. */
  itemEnd: number;
  /** The start of the latest member's value, or -1: where a lost `[` may belong. */
  valueStart: number;
  firstUses?: Map<string, number>;
  /** The key of the member being read, if it is `constructor` and such keys are watched. */
  constructorKey?: Lexeme;
}

/** Follows a grammatical sequence of tokens, without recursion, and reports duplicate keys and exceeded limits. */
export class Checker implements Situation {
  state = State.Document;
  container: Container | undefined;
  last: RepairedToken | undefined;
  beforeLast: RepairedToken | undefined;
  /** A limit was exceeded, so the rest must not be read. */
  isStopped = false;
  readonly #places: Places;
  #containerCount = 0;
  #stateBeforeComma = State.Refused;
  #onToken: CheckOptions['onToken'];

  constructor(
    /** It is cut short where a Markdown fence closes. */
    public text: string,
    readonly settings: DocumentSettings,
    private readonly report: Report,
    private readonly options: CheckOptions,
  ) {
    this.#places = options.origin ? new Places(text, 1) : new Places(text);
    this.#onToken = options.onToken;
  }

  get stack(): Stack {
    return { state: this.state, outer: this.container };
  }

  get isRecord(): boolean {
    return this.options.origin !== undefined;
  }

  previous(): PlacedToken | undefined {
    const { last } = this;
    return last && { token: last.token, start: this.placeAt(last.start), end: this.placeAt(last.end) };
  }

  opener(): Place {
    return this.placeAt(this.container?.opener.start ?? 0);
  }

  placeAt(offset: number): Place {
    const place = this.#places.at(offset);
    return this.options.origin ? placeWithin(this.options.origin, place) : place;
  }

  /** The offset in the text of a mistake, whose own offset is in the larger input. */
  offsetOf({ offset }: Diagnostic): number {
    return offset - (this.options.origin?.offset ?? 0);
  }

  /** The whole text is here, so there is never more to wait for. */
  dependOn(): void {}

  /** Whether the lexeme is one that JSONC allows beyond JSON: a whole comment, or a trailing comma. */
  passesOver({ token, start, end }: Lexeme): boolean {
    const { text, state } = this;
    if (!this.settings.isJsonc) return false;
    if (token === Token.Comment) {
      if (text.startsWith('/*', start)) return end - start >= '/**/'.length && text.startsWith('*/', end - 2);
      return text.startsWith('//', start);
    }
    if (token !== Token.Comma || (state !== State.ArrayComma && state !== State.ObjectComma)) return false;
    return scanPastComments(text, end).token === (state === State.ArrayComma ? Token.RightBracket : Token.RightBrace);
  }

  startsFragment(lexeme: Lexeme): boolean {
    return this.state === State.Document && startsFragment(this.text, lexeme);
  }

  /** JSON has no fragments. A fault in the first key goes first, though, since a reader meets it before the colon. */
  refusesFragment(firstKey: Lexeme): boolean {
    return this.settings.jsonOnly && (firstKey.token !== Token.String || !findFault(this, firstKey));
  }

  openFragment(firstKey: Lexeme): void {
    // In JSON the braces are missing, so a closing one is no new mistake.
    this.#open({ ...firstKey, isGuess: this.settings.jsonOnly }, State.DocumentEnd);
    this.state = State.FragmentKey;
  }

  /** Goes back into the root that has just closed. The repaired tokens are a whole document already, and stay so. */
  reopenRoot(closer: RepairedToken, state: State): void {
    this.#onToken = undefined;
    this.#open({ ...closer, isGuess: true }, State.DocumentEnd);
    this.state = state;
  }

  /** Makes the open array an object, or the reverse. It must hold no more than a string. */
  swapKind(opener: RepairedToken): void {
    opener.token = opener.token === Token.LeftBrace ? Token.LeftBracket : Token.LeftBrace;
    opener.isGuess = true;
    const start = stateInside(opener.token);
    this.state = this.last === opener ? start : transition(start, Token.String);
  }

  /** After a guess at a bracket, earlier keys may belong to another object. */
  forgetKeys(): void {
    this.container?.firstUses?.clear();
  }

  /** Starts again on a document that ends at `end`, because all that was read so far is prose. */
  restart(end: number): void {
    this.text = this.text.slice(0, end);
    this.state = State.Document;
    this.container = this.last = this.beforeLast = undefined;
    this.options.onRestart?.();
  }

  /** Goes back to before the last token, which is a comma. */
  withdrawComma(): void {
    this.state = this.#stateBeforeComma;
    this.last = this.beforeLast;
    this.beforeLast = undefined;
  }

  /** Takes a token that the state allows. */
  accept(token: RepairedToken): void {
    const next = transition(this.state, token.token);
    const { last, container } = this;
    // A comma is handed on only with the token after it, since until then it can be withdrawn.
    if (last?.token === Token.Comma) this.#onToken?.(last);
    if (token.token !== Token.Comma) this.#onToken?.(token);
    else this.#stateBeforeComma = this.state;
    if (container && last && token.end > token.start) {
      if (token.token === Token.Comma) container.itemEnd = last.end;
      else if (last.token === Token.Colon) container.valueStart = token.start;
    }
    this.beforeLast = last;
    this.last = token;
    if (next === State.Closed) {
      this.state = this.container?.state ?? State.DocumentEnd;
      this.container = this.container?.outer;
    } else if (opens(token.token)) {
      this.#open(token, next);
      this.state = stateInside(token.token);
    } else {
      this.state = next;
      if (token.token === Token.Binary) this.#enforce('maxContainers', ++this.#containerCount, token);
      else if (expectsColon(next) && this.container && !token.isGuess) this.#noteKey(this.container, token);
    }
  }

  #open(opener: RepairedToken, state: State): void {
    const depth = (this.container?.depth ?? 0) + 1;
    this.container = {
      state,
      outer: this.container,
      opener,
      depth,
      keyCount: 0,
      itemEnd: opener.end,
      valueStart: -1,
      firstUses: undefined,
      constructorKey: undefined,
    };
    this.#enforce('maxDepth', depth, opener);
    this.#enforce('maxContainers', ++this.#containerCount, opener);
  }

  #noteKey(object: Container, { token, start, end }: Lexeme): void {
    this.#enforce('maxKeys', ++object.keyCount, { token, start, end });
    const { refuseDuplicates, refusePrototypeKeys } = this.settings;
    if (refusePrototypeKeys) this.#refusePrototypeKey(object, { token, start, end });
    if (!refuseDuplicates && !(this.options.findsDuplicates && this.report.takesWarnings)) return;
    const key = keyAt(this.text, { token, start, end });
    object.firstUses ??= new Map();
    const first = object.firstUses.get(key);
    if (first === undefined) {
      object.firstUses.set(key, start);
      return;
    }
    const duplicate = duplicateKeyFault(key, this.placeAt(start), end - start, this.placeAt(first));
    this.report.add({ ...duplicate, severity: refuseDuplicates ? 'error' : 'warning' });
  }

  #refusePrototypeKey(object: Container, lexeme: Lexeme): void {
    const key = keyAt(this.text, lexeme);
    object.constructorKey = key === 'constructor' ? lexeme : undefined;
    const culprit = key === '__proto__' ? lexeme : key === 'prototype' && object.outer?.constructorKey;
    if (culprit) this.report.add(prototypeKeyFault(key, this.placeAt(culprit.start), culprit.end - culprit.start));
  }

  #enforce(name: 'maxDepth' | 'maxKeys' | 'maxContainers', count: number, { start, end }: Lexeme): void {
    if (count <= this.settings[name] || this.isStopped) return;
    this.report.add(limitError(name, this.settings[name], this.placeAt(start), end - start));
    this.isStopped = true;
  }
}

export function keyAt(text: string, { token, start, end }: Lexeme): string {
  return token === Token.String ? decodeString(text.slice(start + 1, end - 1)) : text.slice(start, end);
}
