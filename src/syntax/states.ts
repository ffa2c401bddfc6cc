// The grammar as a state machine, for the two readers of tokens that must not recurse: the streaming tokenizer and the
// search for mistakes. A test holds it equal to the Chevrotain grammar.

export const enum Token {
  LeftBrace,
  LeftBracket,
  RightBrace,
  RightBracket,
  Comma,
  Colon,
  Integer,
  Float,
  Binary,
  // These five can be keys.
  String,
  True,
  False,
  Null,
  Identifier,
  End,
  // The rest are not in the language.
  Stray,
  Comment,
  BadString,
  BadWord,
  BadBinary,
  ForeignString,
}

/** What may come next. */
export const enum State {
  Refused,
  Document,
  DocumentEnd,
  FragmentComma,
  FragmentKey,
  FragmentColon,
  FragmentValue,
  ObjectStart,
  ObjectKey,
  ObjectColon,
  ObjectValue,
  ObjectComma,
  ArrayStart,
  ArrayValue,
  ArrayComma,
  /** Not a state to be in: the container is over, and the state that its opening bracket led to applies. */
  Closed,
}

const KEYS = [Token.String, Token.Identifier, Token.True, Token.False, Token.Null];
const SCALARS = [Token.String, Token.Integer, Token.Float, Token.Binary, Token.True, Token.False, Token.Null];
const VALUES = [Token.LeftBrace, Token.LeftBracket, ...SCALARS];

const RULES: [from: State[], on: Token[], to: State][] = [
  [[State.Document], VALUES, State.DocumentEnd],
  [[State.DocumentEnd, State.FragmentComma], [Token.End], State.DocumentEnd],

  [[State.FragmentKey], KEYS, State.FragmentColon],
  [[State.FragmentColon], [Token.Colon], State.FragmentValue],
  [[State.FragmentValue], VALUES, State.FragmentComma],
  [[State.FragmentComma], [Token.Comma], State.FragmentKey],

  [[State.ObjectStart, State.ObjectKey], KEYS, State.ObjectColon],
  [[State.ObjectColon], [Token.Colon], State.ObjectValue],
  [[State.ObjectValue], VALUES, State.ObjectComma],
  [[State.ObjectComma], [Token.Comma], State.ObjectKey],
  [[State.ObjectStart, State.ObjectComma], [Token.RightBrace], State.Closed],

  [[State.ArrayStart, State.ArrayValue], VALUES, State.ArrayComma],
  [[State.ArrayComma], [Token.Comma], State.ArrayValue],
  [[State.ArrayStart, State.ArrayComma], [Token.RightBracket], State.Closed],
];

/** Indexed by `state << 5 | token`. */
export const TRANSITIONS = new Uint8Array((State.Closed + 1) << 5);
for (const [from, on, to] of RULES) {
  for (const state of from) for (const token of on) TRANSITIONS[(state << 5) | token] = to;
}

/** The same without binary and bare keys. */
export const JSON_TRANSITIONS = TRANSITIONS.map((to, index) => {
  const token = index & 31;
  return token === Token.Binary || (expectsColon(to) && token !== Token.String) ? State.Refused : to;
});

export function transition(state: State, token: Token): State {
  return TRANSITIONS[(state << 5) | token];
}

export function opens(token: Token): boolean {
  return token <= Token.LeftBracket;
}

export function closes(token: Token): boolean {
  return token === Token.RightBrace || token === Token.RightBracket;
}

export function stateInside(opener: Token): State {
  return opener === Token.LeftBrace ? State.ObjectStart : State.ArrayStart;
}

export function canBeKey(token: Token): boolean {
  return token >= Token.String && token <= Token.Identifier;
}

export function expectsKey(state: State): boolean {
  return state === State.ObjectStart || state === State.ObjectKey || state === State.FragmentKey;
}

export function expectsColon(state: State): boolean {
  return state === State.ObjectColon || state === State.FragmentColon;
}

export function expectsValue(state: State): boolean {
  return transition(state, Token.Integer) !== State.Refused;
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
