// Questions about the grammar's state machine, which is generated from its rules.
import { MOVES, State, Token } from '../../generated/states.js';

export { State, Token };

function transitionsOf(jsonOnly: boolean): Uint8Array {
  const table = new Uint8Array((State.Closed + 1) << 5);
  for (const [from, to, inJson, beyondJson] of MOVES) {
    for (const token of jsonOnly ? inJson : [...inJson, ...beyondJson]) table[(from << 5) | token] = to;
  }
  return table;
}

/** Indexed by `state << 5 | token`. */
export const TRANSITIONS = /* @__PURE__ */ transitionsOf(false);
/** The same without binary and bare keys. */
export const JSON_TRANSITIONS = /* @__PURE__ */ transitionsOf(true);

export function transition(state: State, token: Token): State {
  return TRANSITIONS[(state << 5) | token];
}

export function opens(token: Token): boolean {
  return token <= Token.LeftBracket;
}

export function closes(token: Token): boolean {
  return token === Token.RightBrace || token === Token.RightBracket;
}

/** A bracket, a comma or a colon. */
export function isPunctuation(token: Token): boolean {
  return token <= Token.Colon;
}

export function stateInside(opener: Token): State {
  return opener === Token.LeftBrace ? State.ObjectStart : State.ArrayStart;
}

export function canBeKey(token: Token): boolean {
  return transition(State.ObjectKey, token) !== State.Refused;
}

export function expectsKey(state: State): boolean {
  return state === State.ObjectStart || state === State.ObjectKey || state === State.FragmentKey;
}

export function expectsColon(state: State): boolean {
  return state === State.ObjectColon || state === State.FragmentColon;
}

export function expectsValue(state: State): boolean {
  return transition(state, Token.LeftBracket) !== State.Refused;
}

export function expectsComma(state: State): boolean {
  return transition(state, Token.Comma) !== State.Refused;
}

export function inBrackets(state: State): boolean {
  return state >= State.ObjectStart;
}

export function inArray(state: State): boolean {
  return state >= State.ArrayStart;
}
