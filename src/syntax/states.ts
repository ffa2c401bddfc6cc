// The grammar's state machine. Its moves, and the tests on tokens and states, are generated from the rules.
import { canBeKey, MOVES, State, Table, Token } from '../../generated/states.js';

export * from '../../generated/states.js';

function transitionsOf(jsonOnly: boolean): Uint8Array {
  const table = new Uint8Array((State.Closed + 1) << Table.TokenBits);
  for (const [from, to, inJson, beyondJson] of MOVES) {
    for (const token of jsonOnly ? inJson : [...inJson, ...beyondJson]) table[(from << Table.TokenBits) | token] = to;
  }
  return table;
}

/** Indexed by `state << Table.TokenBits | token`. */
export const TRANSITIONS = /* @__PURE__ */ transitionsOf(false);
/** The same without what JSON lacks. */
export const JSON_TRANSITIONS = /* @__PURE__ */ transitionsOf(true);

export function transition(state: State, token: Token): State {
  return TRANSITIONS[(state << Table.TokenBits) | token];
}

export function stateInside(opener: Token): State {
  return opener === Token.LeftBrace ? State.ObjectStart : State.ArrayStart;
}

/** Whether a document that starts with these two tokens is a fragment. The table leaves that choice to its reader. */
export function beginsFragment(first: Token, second: Token): boolean {
  return canBeKey(first) && second === Token.Colon;
}

/** Ends a `switch` over tokens. A token that has no case is then a compile error, which names it. */
export function unhandled(token: never): never {
  throw new Error(`There is no case for the token numbered ${token}`);
}
