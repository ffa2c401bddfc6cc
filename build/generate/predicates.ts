// Emits the tests on tokens and states, so that no list of them, and no comparison of their numbers, is kept by hand.
import { tokens } from '../../grammar/tokens.js';
import { firstCharacters } from './lookahead.js';
import { ALL_TOKENS, GRAMMAR_TOKENS } from './token-facts.js';

/** One entry of the state table. */
export interface Move {
  from: string;
  token: string;
  to: string;
  isJson: boolean;
}

/** What the tests are made from. */
export interface StateTable {
  /** The members of the enum `State`. */
  states: string[];
  moves: Move[];
  brackets: [opener: string, closer: string][];
  /** The states of one rule. */
  statesOf(rule: string): string[];
}

/** A test that `variable` is one of `members`, where `all` is the whole enum. A run of members is tested as a range. */
function isAmong(variable: string, type: string, all: string[], members: string[]): string {
  const runs: string[][] = [];
  all.forEach((name, index) => {
    if (!members.includes(name)) return;
    if (members.includes(all[index - 1])) runs[runs.length - 1].push(name);
    else runs.push([name]);
  });
  const tests = runs.flatMap((run) => {
    const [from, upTo] = [`${variable} >= ${type}.${run[0]}`, `${variable} <= ${type}.${run.at(-1)}`];
    if (run.length > 1 && run[0] === all[0]) return upTo;
    if (run.length > 1 && run.at(-1) === all.at(-1)) return from;
    return run.length > 2 ? `(${from} && ${upTo})` : run.map((name) => `${variable} === ${type}.${name}`);
  });
  return tests.length === 1 ? tests[0].replace(/^\((.*)\)$/, '$1') : tests.join(' || ');
}

const union = (names: string[]): string => names.map((name) => `Token.${name}`).join(' | ');

/** With `narrowsTo`, the members become a type too, so that a `switch` over them can be exhaustive. */
function tokenTest(comment: string, name: string, members: string[], narrowsTo?: string): string {
  const type = narrowsTo ? `export type ${narrowsTo} = ${union(members)};\n\n` : '';
  return `${type}/** ${comment} */
export function ${name}(token: Token): ${narrowsTo ? `token is ${narrowsTo}` : 'boolean'} {
  return ${isAmong('token', 'Token', ALL_TOKENS, members)};
}`;
}

/** The tokens that their first character identifies, as a function of that character. */
function markedTokens(): string {
  const starts = Object.values(tokens)
    .filter(({ name }) => GRAMMAR_TOKENS.includes(name))
    .map((token) => ({ name: token.name, codes: firstCharacters(token) }));
  const isShared = (code: number): boolean => starts.filter(({ codes }) => codes.includes(code)).length > 1;
  const marked = starts.filter(({ codes }) => !codes.some(isShared));
  const cases = marked.flatMap(({ name, codes }) => [
    ...codes.map((code) => `    case 0x${code.toString(16)} /* ${String.fromCharCode(code)} */:`),
    `      return Token.${name};`,
  ]);
  return `/** The token that alone starts with this character, or \`Token.Stray\`. Numbers and names share theirs. */
export function tokenMarkedBy(code: number): ${union([...marked.map(({ name }) => name), 'Stray'])} {
  switch (code) {
${cases.join('\n')}
    default:
      return Token.Stray;
  }
}`;
}

export function emitPredicates({ states, moves, brackets, statesOf }: StateTable): string {
  const tokensOf = (wanted: (move: Move) => boolean): string[] =>
    GRAMMAR_TOKENS.filter((token) => moves.some((move) => move.token === token && wanted(move)));
  const taking = (token: string): string[] => moves.filter((move) => move.token === token).map(({ from }) => from);
  const stateTest = (comment: string, name: string, members: string[]): string => `/** ${comment} */
export function ${name}(state: State): boolean {
  return ${isAmong('state', 'State', states, members)};
}`;

  const openers = brackets.map(([opener]) => opener);
  const closers = brackets.map(([, closer]) => closer);
  const beforeColon = taking('Colon');
  const beforeKey = moves.filter(({ to }) => beforeColon.includes(to)).map(({ from }) => from);
  const keys = tokensOf(({ to }) => beforeColon.includes(to));
  const scalars = tokensOf(({ from, token }) => from === 'Document' && !openers.includes(token));
  const punctuation = GRAMMAR_TOKENS.filter((token) => !keys.includes(token) && !scalars.includes(token));
  const inJson = tokensOf(({ isJson }) => isJson);
  // No reader is ever in `Refused` or `Closed`. Counting one of them in saves a comparison.
  const atRoot = ['Refused', 'Document', ...taking('End')];
  const inArray = [...statesOf('array'), 'Closed'];
  return [
    tokenTest('Whether the grammar has the token.', 'isInGrammar', GRAMMAR_TOKENS, 'GrammarToken'),
    tokenTest('A token that is a whole value.', 'isScalar', scalars, 'ScalarToken'),
    tokenTest('An opening bracket.', 'opens', openers, 'OpenerToken'),
    tokenTest('A closing bracket.', 'closes', closers),
    tokenTest('A bracket, a comma or a colon.', 'isPunctuation', punctuation),
    tokenTest('Whether the token may stand before a colon in Struple.', 'canBeKey', keys),
    tokenTest('Whether JSON has the token, in some place and some spelling.', 'isJsonToken', inJson),
    markedTokens(),
    stateTest('A key may come next.', 'expectsKey', beforeKey),
    stateTest('A key has just been read.', 'expectsColon', beforeColon),
    stateTest('A value may come next.', 'expectsValue', taking(openers[0])),
    stateTest('A member or an element has just ended.', 'expectsComma', taking('Comma')),
    stateTest('Between documents, or after a member of a fragment.', 'isAtRoot', atRoot),
    stateTest('Inside an object or an array.', 'inBrackets', [...statesOf('object'), ...inArray]),
    stateTest('The innermost container is an array.', 'inArray', inArray),
  ].join('\n\n');
}
