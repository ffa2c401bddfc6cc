// What the generated parser builds. The grammar decides everything else.
import { TOKEN_FACTS } from './token-facts.js';

export interface RuleAction {
  /** The function's return type. */
  type: string;
  /** Parameters after the scanner, and what callers pass for them. */
  parameters?: { declared: string; passed: string };
  before?: string;
  /** The statement for each child by name, with `$` for its value. By default the child's value is the result. */
  children?: Record<string, string>;
  /** How this rule reads a token, where that differs from `readValue`. */
  read?: (token: string) => string | undefined;
  result?: string;
  /**
   * The text of the rule before the child `until` mostly repeats. `guess` passes that text if it does, and gives the
   * variable's value. If not, the text is read, and `learn` is given the value.
   */
  predicted?: { variable: string; until: string; guess: string; learn: string };
}

const members: RuleAction = {
  type: 'object',
  before: 'const object = scanner.beginObject(); let size = 0',
  children: { member: 'size++; $' },
  result: 'scanner.endObject(object, size)',
};

/** A key is a string, or any other token as it is written. */
function readKey(token: string): string | undefined {
  if (token === 'String') return undefined;
  const isName = ['Identifier', 'True', 'False', 'Null'].includes(token);
  return isName ? 'scanner.readIdentifier()' : `readSpelling(scanner, Token.${token})`;
}

export const RULE_ACTIONS: Record<string, RuleAction> = {
  document: { type: 'unknown' },
  fragment: members,
  object: members,
  member: {
    type: 'void',
    parameters: { declared: 'object: object, size: number', passed: 'object, size' },
    predicted: { variable: 'key', until: 'value', guess: 'scanner.predictKey()', learn: 'scanner.rememberKey(key)' },
    children: {
      key: 'key = $',
      value: 'scanner.addMember(object, key, $, size)',
    },
  },
  key: { type: 'string', read: readKey },
  value: { type: 'unknown' },
  array: {
    type: 'unknown[]',
    before: 'const first = scanner.beginArray()',
    children: { value: 'scanner.addElement($)' },
    result: 'scanner.endArray(first)',
  },
};

/** The expression that reads a token as a value. Punctuation has none, and is passed over. */
export function readValue(token: string): string | undefined {
  const { read, scope } = TOKEN_FACTS[token] ?? {};
  return read ?? (scope && `readScalar(scanner, Token.${token})`);
}

export const SCANNER_INTERFACE = `import type { IntegerMode } from '../src/text/options.js';

/** What the rules drive. Each \`read\` method starts on the first character of its token. */
export interface Scanner {
  readonly text: string;
  readonly integers: IntegerMode;
  /** The rules look at the next character themselves, and call a method only where it is not the one that they expect. */
  readonly codes: Uint16Array;
  position: number;
  /** Moves past white space, and gives the code of the next character; 0 at the end. */
  peek(): number;
  /** The first character of the token after the next one. */
  peekSecond(): number;
  /** Moves past this character if it comes next. */
  accept(code: number): boolean;
  /** Moves past this character, or fails. */
  expect(code: number): void;
  fail(): never;
  /** What follows is Struple's own. Only the strict rules say so. */
  beyondJson(): void;
  readString(): string;
  readIdentifier(): string;
  readNumber(): unknown;
  readBinary(): unknown;
  readKeyword(word: string, value: unknown): unknown;
  /** Reads the next key and its colon, if they are what usually comes here. */
  predictKey(): string | undefined;
  rememberKey(key: string): string;
  beginObject(): object;
  /** The size counts this member too. */
  addMember(object: object, key: string, value: unknown, size: number): void;
  endObject(object: object, size: number): object;
  beginArray(): number;
  addElement(value: unknown): void;
  endArray(first: number): unknown[];
}`;
