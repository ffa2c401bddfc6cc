// Emits the grammar as a state machine, for the readers of tokens that must not recurse: the streaming tokenizer, the
// kernel and the search for mistakes. They keep a stack of open brackets, so a state only says what may come next inside
// the innermost one. It is found as "what is left of the rule" after each token.
import { Alternation, type IProduction, NonTerminal, Option, type Rule, Terminal } from 'chevrotain';
import { productionsBeyondJson } from './dialects.js';
import { alternativesOf, asLoop } from './lookahead.js';
import { emitPredicates, type Move } from './predicates.js';
import { ALL_TOKENS, FOREIGN_TOKENS, GRAMMAR_TOKENS, TOKEN_BITS } from './token-facts.js';

const MOST_STATES = 255;

/** A rule that has states of its own. */
interface Frame {
  rule: string;
  brackets?: [opener: string, closer: string];
  /** The states that the source refers to, in the order of their numbers, each with tokens that lead to it. */
  names: Record<string, string>;
}

const FRAMES: Frame[] = [
  { rule: 'document', names: { Document: '', DocumentEnd: 'Null' } },
  {
    rule: 'fragment',
    names: {
      FragmentComma: 'String Colon Null',
      FragmentKey: '',
      FragmentColon: 'String',
      FragmentValue: 'String Colon',
    },
  },
  {
    rule: 'object',
    brackets: ['LeftBrace', 'RightBrace'],
    names: {
      ObjectStart: '',
      ObjectKey: 'String Colon Null Comma',
      ObjectColon: 'String',
      ObjectValue: 'String Colon',
      ObjectComma: 'String Colon Null',
    },
  },
  {
    rule: 'array',
    brackets: ['LeftBracket', 'RightBracket'],
    names: { ArrayStart: '', ArrayValue: 'Null Comma', ArrayComma: 'Null' },
  },
];

/** One way to go on: a token, and what is left of the rule after it. */
interface Step {
  token: string;
  rest: IProduction[];
  isJson: boolean;
}

interface State {
  name: string;
  steps: Step[];
}

/** The enum `Token` for the kernel, whose build must not read the generator's last output. `Bits` is `Table.TokenBits`. */
export const TOKEN_NUMBERS = {
  ...Object.fromEntries(ALL_TOKENS.map((name, index) => [name, index])),
  Bits: TOKEN_BITS,
};

export function emitStates(rules: Rule[]): string {
  const machine = new Machine(rules);
  const frames = FRAMES.map((frame) => ({ rule: frame.rule, ...machine.explore(frame) }));
  const names = frames.flatMap(({ states }) => states);
  const moves = frames.flatMap(({ moves }) => moves);
  const predicates = emitPredicates({
    states: ['Refused', ...names, 'Closed'],
    moves,
    brackets: FRAMES.flatMap(({ brackets }) => (brackets ? [brackets] : [])),
    statesOf: (wanted) => frames.flatMap(({ rule, states }) => (rule === wanted ? states : [])),
  });
  const lines = (items: string[]) => items.map((item) => `  ${item},`).join('\n');
  return `export const enum Token {
${lines([...GRAMMAR_TOKENS, 'End'])}
  // The rest are not in the language.
${lines(FOREIGN_TOKENS)}
}

/** The name of each of the grammar's tokens, by its number. */
export const TOKEN_NAMES = [${GRAMMAR_TOKENS.map((name) => `'${name}'`).join(', ')}] as const;

/** What may come next. The states of one kind of container have consecutive numbers. */
export const enum State {
${lines(['Refused', ...names])}
  /** Not a state to be in: the container is over, and the state that its opening bracket led to applies. */
  Closed,
}

/** A table of moves is indexed by \`state << Table.TokenBits | token\`. */
export const enum Table {
  TokenBits = ${TOKEN_BITS},
}

/** An opening bracket leads to the state that applies once its container is over. */
export const MOVES: [from: State, to: State, inJson: Token[], beyondJson: Token[]][] = [
${lines(rowsOf(moves))}
];

${predicates}
`;
}

/** One row for all the moves between two states. */
function rowsOf(moves: Move[]): string[] {
  const rows = moves.map(({ from, to }) => {
    const alike = moves.filter((move) => move.from === from && move.to === to);
    const list = (inJson: boolean): string =>
      alike.flatMap(({ token, isJson }) => (isJson === inJson ? `Token.${token}` : [])).join(', ');
    return `[State.${from}, State.${to}, [${list(true)}], [${list(false)}]]`;
  });
  return [...new Set(rows)];
}

function stop(rule: string, reason: string): never {
  throw new Error(`Cannot make states from the rule "${rule}": ${reason}`);
}

class Machine {
  readonly #beyondJson: Set<IProduction>;
  readonly #ids = new Map<IProduction, number>();
  readonly #furtherRounds = new Map<IProduction, Option>();

  constructor(private readonly rules: Rule[]) {
    this.#beyondJson = productionsBeyondJson(rules);
  }

  explore(frame: Frame): { states: string[]; moves: Move[] } {
    const { rule, brackets, names } = frame;
    let start = this.#steps(this.rules.find(({ name }) => name === rule)?.definition ?? [], true);
    if (brackets) {
      if (start.some(({ token }) => token !== brackets[0])) stop(rule, `it must start with ${brackets[0]}`);
      start = this.#after(start, brackets[0]);
    }

    const states = new Map<string, State>();
    const stateOf = (steps: Step[], name = `${rule[0].toUpperCase()}${rule.slice(1)}${states.size + 1}`): State => {
      const identity = this.#identity(steps);
      if (!states.has(identity)) states.set(identity, { name, steps });
      if (states.size > MOST_STATES / FRAMES.length) stop(rule, 'it nests without a bracket');
      return states.get(identity) as State;
    };
    for (const [name, way] of Object.entries(names)) {
      const steps = (way.match(/\w+/g) ?? []).reduce((before, token) => this.#after(before, token), start);
      if (steps.length === 0 || stateOf(steps, name).name !== name)
        stop(rule, `it has no state of its own for ${name}`);
    }

    const moves: Move[] = [];
    // The loop also visits the states that it adds.
    for (const { name, steps } of states.values()) {
      for (const token of new Set(steps.map((step) => step.token))) {
        const next = this.#after(steps, token);
        const to = endOfFrame(frame, token, next) ?? stateOf(next).name;
        moves.push({ from: name, token, to, isJson: steps.some((step) => step.token === token && step.isJson) });
      }
    }
    return { states: Array.from(states.values(), ({ name }) => name), moves };
  }

  #after(steps: Step[], token: string): Step[] {
    return steps.filter((step) => step.token === token).flatMap(({ rest }) => this.#steps(rest, true));
  }

  #steps([head, ...rest]: IProduction[], wasJson: boolean): Step[] {
    if (!head) return [{ token: 'End', rest: [], isJson: wasJson }];
    const isJson = wasJson && !this.#beyondJson.has(head);
    if (head instanceof Terminal) return [{ token: head.terminalType.name, rest, isJson }];
    if (head instanceof NonTerminal) {
      const frame = FRAMES.find(({ rule }) => rule === head.nonTerminalName);
      if (!frame) return this.#steps([...head.referencedRule.definition, ...rest], isJson);
      // A reader enters a fragment by itself, when it sees a key and a colon.
      return frame.brackets ? [{ token: frame.brackets[0], rest, isJson }] : [];
    }
    if (head instanceof Alternation) {
      return alternativesOf(head).flatMap(({ definition }) => this.#steps([...definition, ...rest], isJson));
    }
    const loop = asLoop(head);
    if (!loop) throw new Error(`Cannot make states from a ${head.constructor.name}`);
    if (loop.repeats && !this.#furtherRounds.has(head)) {
      const further = new Option({ definition: [] });
      const separator = loop.separator ? [new Terminal({ terminalType: loop.separator })] : [];
      further.definition.push(...separator, ...loop.body, further);
      this.#furtherRounds.set(head, further);
    }
    const round = [...loop.body, ...(loop.repeats ? [this.#furtherRounds.get(head) as Option] : [])];
    return [...this.#steps([...round, ...rest], isJson), ...(loop.isOptional ? this.#steps(rest, isJson) : [])];
  }

  /** The same for two lists of steps that can go on in the same ways. */
  #identity(steps: Step[]): string {
    const idOf = (production: IProduction) => {
      if (!this.#ids.has(production)) this.#ids.set(production, this.#ids.size);
      return this.#ids.get(production);
    };
    return [...new Set(steps.map(({ token, rest }) => `${token} ${rest.map(idOf)}`))].sort().join();
  }
}

/** The state after a token that ends its frame. It also checks what the readers' stack of brackets relies on. */
function endOfFrame({ rule, brackets }: Frame, token: string, next: Step[]): string | undefined {
  if (!ALL_TOKENS.includes(token)) stop(rule, `the token ${token} has no entry in TOKEN_FACTS`);
  if (token === 'End') return brackets ? stop(rule, `it must end with ${brackets[1]}`) : 'DocumentEnd';
  if (!FRAMES.some((frame) => frame.brackets?.[1] === token)) return undefined;
  const isLast = token === brackets?.[1] && next.every((step) => step.token === 'End');
  return isLast ? 'Closed' : stop(rule, `${token} may only close its own container`);
}
