// Emits a function for each rule of the grammar, which chooses between alternatives by their first character.
import { Alternation, type IProduction, NonTerminal, type Rule, Terminal, type TokenType } from 'chevrotain';
import { Char } from '../../grammar/characters.js';
import { RULE_ACTIONS, type RuleAction, readValue, SCANNER_INTERFACE } from './actions.js';
import { productionsBeyondJson } from './dialects.js';
import { productionOf } from './ebnf.js';
import { alternativesOf, asLoop, beginnings, charactersAt, firstCharacters, type Loop } from './lookahead.js';

interface Choice {
  lines: string[];
  starts: TokenType[][];
}

/** A call of `peek` would do, but V8 inlines only so many calls into one function. */
const NEXT = 'scanner.codes[scanner.position]';

const indent = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
const functionName = (rule: string): string => `parse${rule[0].toUpperCase()}${rule.slice(1)}`;
const hex = (code: number): string => `0x${code.toString(16)}`;
const literal = (code: number): string => `${hex(code)} /* ${String.fromCharCode(code)} */`;

export function emitTrustedParser(rules: Rule[], actions = RULE_ACTIONS): string {
  return withImports([SCANNER_INTERFACE, ...rules.map((rule) => new RuleEmitter(rule, actions, new Set()).emit())]);
}

const WHY_TWICE = `// strict-parser.ts and validating-parser.ts are the same text on purpose. Each serves one class of scanner, so that V8
// tunes it to that class. Shared by two, the rules run up to a quarter slower.`;

/** The same rules for the scanners that check, with a call before each alternative that JSON lacks. */
export function emitStrictParser(rules: Rule[]): string {
  const beyondJson = productionsBeyondJson(rules);
  const functions = rules.map((rule) => new RuleEmitter(rule, RULE_ACTIONS, beyondJson).emit());
  return `${WHY_TWICE}\nimport type { Scanner } from './trusted-parser.js';\n\n${withImports(functions)}`;
}

function withImports(parts: string[]): string {
  const code = parts.join('\n\n');
  const used = ['readScalar', 'readSpelling'].filter((name) => code.includes(`${name}(`));
  if (used.length === 0) return `${code}\n`;
  return `import { ${used.join(', ')} } from '../src/parse/by-lexer.js';\nimport { Token } from './states.js';\n${code}\n`;
}

/** A test that `code` is one of these characters, which are sorted. */
function isAmong(code: string, characters: number[]): string {
  const ranges: [number, number][] = [];
  for (const character of characters) {
    const last = ranges.at(-1);
    if (last?.[1] === character - 1 && character !== Char.FirstNonAscii) last[1] = character;
    else ranges.push([character, character]);
  }
  const tests = ranges.map(([low, high]) => {
    if (low === Char.FirstNonAscii) return `${code} >= ${hex(low)}`;
    return low === high ? `${code} === ${literal(low)}` : `(${code} >= ${literal(low)} && ${code} <= ${literal(high)})`;
  });
  return tests.length === 1 ? tests[0].replace(/^\((.*)\)$/, '$1') : tests.join(' || ');
}

class RuleEmitter {
  readonly #action: RuleAction;

  constructor(
    private readonly rule: Rule,
    private readonly actions: Record<string, RuleAction>,
    private readonly beyondJson: Set<IProduction>,
  ) {
    this.#action = this.#actionOf(rule.name);
  }

  emit(): string {
    const { type, parameters, before, result } = this.#action;
    const passesOn = !result && type !== 'void';
    const body = [
      ...(before ? [`${before};`] : []),
      ...(passesOn ? [`let result: ${type};`] : []),
      ...this.#definition(),
      ...(type === 'void' ? [] : [`return ${result ?? 'result'};`]),
    ];
    const declared = parameters ? `, ${parameters.declared}` : '';
    const signature = `export function ${functionName(this.rule.name)}(scanner: Scanner${declared}): ${type} {`;
    return [`/** ${productionOf(this.rule)} */`, signature, ...indent(body), '}'].join('\n');
  }

  #definition(): string[] {
    const { definition } = this.rule;
    const { predicted } = this.#action;
    if (!predicted) return this.#sequence(definition, false);
    const { variable, until, guess, learn } = predicted;
    const split = definition.findIndex((part) => part instanceof NonTerminal && part.nonTerminalName === until);
    if (split < 0) this.#stop(`its action predicts what comes before "${until}", which it does not hold`);
    return [
      `let ${variable} = ${guess};`,
      `if (${variable} === undefined) {`,
      ...indent([...this.#sequence(definition.slice(0, split), false), `${variable} = ${learn};`]),
      '}',
      ...this.#sequence(definition.slice(split), false),
    ];
  }

  #stop(reason: string): never {
    throw new Error(`Cannot generate from the rule "${this.rule.name}": ${reason}`);
  }

  #actionOf(rule: string): RuleAction {
    return this.actions[rule] ?? this.#stop(`"${rule}" has no entry in RULE_ACTIONS`);
  }

  /** `isChosen` says that a dispatch has just seen the sequence's first character. */
  #sequence(sequence: IProduction[], isChosen: boolean): string[] {
    return sequence.flatMap((production, index) => {
      if (production instanceof Terminal) return this.#token(production.terminalType, isChosen && index === 0);
      if (production instanceof NonTerminal) return [this.#call(production.nonTerminalName)];
      if (production instanceof Alternation) return this.#alternation(production);
      const loop = asLoop(production) ?? this.#stop(`it holds a ${production.constructor.name}`);
      return this.#loop(loop, sequence.slice(index + 1));
    });
  }

  #use(child: string, value: string): string {
    const { children, result, type } = this.#action;
    const statement = children?.[child] ?? (result || type === 'void' ? undefined : 'result = $');
    return `${(statement ?? this.#stop(`its action does not say what to do with "${child}"`)).replace('$', () => value)};`;
  }

  #call(rule: string): string {
    const passed = this.#actionOf(rule).parameters?.passed;
    return this.#use(rule, `${functionName(rule)}(scanner${passed ? `, ${passed}` : ''})`);
  }

  #token(token: TokenType, isChosen: boolean): string[] {
    const value = this.#action.read?.(token.name) ?? readValue(token.name);
    if (!value)
      return [
        `if (${NEXT} === ${this.#punctuation(token)}) scanner.position++;`,
        `else scanner.expect(${this.#punctuation(token)});`,
      ];
    const guard = `if (!(${isAmong('scanner.peek()', charactersAt([[token]], 0))})) scanner.fail();`;
    return [...(isChosen ? [] : [guard]), this.#use(token.name, value)];
  }

  #punctuation({ name, PATTERN }: TokenType): string {
    if (typeof PATTERN === 'string' && PATTERN.length === 1) return literal(PATTERN.charCodeAt(0));
    return this.#stop(`the token ${name} is not one character, and has no scope in TOKEN_FACTS, as a value has`);
  }

  #loop({ body, isOptional, repeats, separator }: Loop, rest: IProduction[]): string[] {
    const lines = indent(this.#sequence(body, false));
    const first = charactersAt(beginnings(body, 1), 0);
    const following = beginnings(rest, 1);
    const exits = charactersAt(following, 0);
    const entries = [...(isOptional || !separator ? first : []), ...(separator ? firstCharacters(separator) : [])];
    if (entries.some((code) => exits.includes(code))) this.#stop('one character does not tell whether a loop goes on');
    // Trusted text is valid, so where only one character can end the loop, anything else continues it.
    const hasOneExit = exits.length === 1 && exits[0] < Char.FirstNonAscii && following.every((start) => start.length);
    const enters = hasOneExit ? `scanner.peek() !== ${literal(exits[0])}` : isAmong('scanner.peek()', first);
    const again = separator
      ? `${NEXT} === ${this.#punctuation(separator)} ? ++scanner.position : scanner.accept(${this.#punctuation(separator)})`
      : enters;
    const rounds = repeats ? indent(['do {', ...lines, `} while (${again});`]) : lines;
    return isOptional ? [`if (${enters}) {`, ...rounds, '}'] : rounds.map((line) => line.slice(2));
  }

  #alternation(alternation: Alternation): string[] {
    const choices = alternativesOf(alternation).map((alternative) => ({
      lines: [
        ...(this.beyondJson.has(alternative) ? ['scanner.beyondJson();'] : []),
        ...this.#sequence(alternative.definition, true),
      ],
      starts: beginnings(alternative.definition, 2),
    }));
    if (choices.some(({ starts }) => starts.some((start) => start.length === 0))) {
      this.#stop('an alternative can be empty; use an option');
    }

    // Characters that lead to the same code share a branch.
    const branches = new Map<string, number[]>();
    const firsts = charactersAt(
      choices.flatMap(({ starts }) => starts),
      0,
    );
    for (const code of firsts) {
      const branch = this.#branch(choices, code).join('\n');
      branches.set(branch, [...(branches.get(branch) ?? []), code]);
    }
    const tests = [...branches].flatMap(([branch, codes], index) => [
      `${index > 0 ? '} else ' : ''}if (${isAmong('next', codes)}) {`,
      ...indent(branch.split('\n')),
    ]);
    return [
      `let next = ${NEXT};`,
      'if (next <= 0x20) next = scanner.peek();',
      ...tests,
      '} else {',
      '  scanner.fail();',
      '}',
    ];
  }

  /** The code for one first character. Alternatives that share it are told apart by their second token. */
  #branch(all: Choice[], code: number): string[] {
    const rivals = all
      .map(({ lines, starts }) => ({
        lines,
        starts: starts.filter(([first]) => firstCharacters(first).includes(code)),
      }))
      .filter(({ starts }) => starts.length > 0);
    return rivals.reduceRight<string[]>((otherwise, { lines, starts }, index) => {
      if (otherwise.length === 0 || otherwise.join() === lines.join()) return lines;
      const seconds = charactersAt(starts, 1);
      const later = rivals.slice(index + 1).flatMap((rival) => charactersAt(rival.starts, 1));
      if (starts.some((start) => start.length < 2) || seconds.some((second) => later.includes(second))) {
        this.#stop(`two alternatives start with "${String.fromCharCode(code)}", and the next token does not decide`);
      }
      const test = isAmong('scanner.peekSecond()', seconds);
      return [`if (${test}) {`, ...indent(lines), '} else {', ...indent(otherwise), '}'];
    }, []);
  }
}
