// Emits the grammar as a state machine, for the readers of tokens that must not recurse: the streaming tokenizer, the
// kernel and the search for mistakes. They keep a stack of open brackets, so a state only says what may come next inside
// the innermost one. It is found as "what is left of the rule" after each token.
import { Alternation, type IProduction, NonTerminal, Option, type Rule, Terminal } from 'chevrotain';
import { productionsBeyondJson } from './dialects.js';
import { asLoop } from './lookahead.js';

/** In the order of their numbers. The lexers in src/syntax/ and src/bytes/ must be able to find each. */
const TOKENS = [
  ...['LeftBrace', 'LeftBracket', 'RightBrace', 'RightBracket', 'Comma', 'Colon'],
  ...['Integer', 'Float', 'Binary', 'String', 'True', 'False', 'Null', 'Identifier', 'End'],
];
/** What the lexers find in broken text. No state takes these. */
const FOREIGN_TOKENS = ['Stray', 'Comment', 'BadString', 'BadWord', 'BadBinary', 'ForeignString'];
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

/** The members of the enum `Token`, for a generator that must not read them from its own last output. */
export const TOKEN_NUMBERS = Object.fromEntries([...TOKENS, ...FOREIGN_TOKENS].map((name, index) => [name, index]));

export function emitStates(rules: Rule[]): string {
  const machine = new Machine(rules);
  const frames = FRAMES.map((frame) => machine.explore(frame));
  const names = frames.flatMap(({ states }) => states.map(({ name }) => name));
  const lines = (items: string[]) => items.map((item) => `  ${item},`).join('\n');
  return `export const enum Token {
${lines(TOKENS)}
  // The rest are not in the language.
${lines(FOREIGN_TOKENS)}
}

/** What may come next. The states of one kind of container have consecutive numbers. */
export const enum State {
${lines(['Refused', ...names])}
  /** Not a state to be in: the container is over, and the state that its opening bracket led to applies. */
  Closed,
}

/** An opening bracket leads to the state that applies once its container is over. */
export const MOVES: [from: State, to: State, inJson: Token[], beyondJson: Token[]][] = [
${lines(frames.flatMap(({ moves }) => moves))}
];
`;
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

  explore(frame: Frame): { states: State[]; moves: string[] } {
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

    const moves: string[] = [];
    // The loop also visits the states that it adds.
    for (const { name, steps } of states.values()) {
      const targets = new Map<string, [string[], string[]]>();
      for (const token of new Set(steps.map((step) => step.token))) {
        const next = this.#after(steps, token);
        const target = endOfFrame(frame, token, next) ?? stateOf(next).name;
        const tokens = targets.get(target) ?? [[], []];
        tokens[steps.some((step) => step.token === token && step.isJson) ? 0 : 1].push(`Token.${token}`);
        targets.set(target, tokens);
      }
      for (const [target, [inJson, beyond]] of targets) {
        moves.push(`[State.${name}, State.${target}, [${inJson.join(', ')}], [${beyond.join(', ')}]]`);
      }
    }
    return { states: [...states.values()], moves };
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
      return head.definition.flatMap(({ definition }) => this.#steps([...definition, ...rest], isJson));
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
  if (!TOKENS.includes(token))
    stop(rule, `the readers do not know the token ${token}: add it to TOKENS and to the lexers`);
  if (token === 'End') return brackets ? stop(rule, `it must end with ${brackets[1]}`) : 'DocumentEnd';
  if (!FRAMES.some((frame) => frame.brackets?.[1] === token)) return undefined;
  const isLast = token === brackets?.[1] && next.every((step) => step.token === 'End');
  return isLast ? 'Closed' : stop(rule, `${token} may only close its own container`);
}
