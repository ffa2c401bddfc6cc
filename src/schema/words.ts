// What a schema wants, said to someone who has not read the schema.
import { counted } from '../text/counted.js';
import { isContainer } from '../text/value.js';
import { clipped } from '../text/visible.js';
import { countCharacters, fingerprint } from './exact-values.js';
import { INTEGER_FORMATS } from './formats/formats.js';
import type { Assertions, Subschema } from './subschema.js';

/** What may stand in a place. Those of several branches add up. */
export interface Choices {
  types: string[];
  values: unknown[];
  patterns?: string[];
}

const MOST_LISTED = 10;
const LONGEST_COMPARED = 64;

const FORMAT_EXAMPLES: Record<string, string> = {
  date: '2024-12-31',
  time: '23:59:00Z',
  'date-time': '2024-12-31T23:59:00Z',
  duration: 'P1DT12H',
  email: 'name@example.com',
  uri: 'https://example.com/page',
};

export function shown(value: unknown): string {
  return typeof value === 'string' ? `"${clipped(value)}"` : clipped(fingerprint(value));
}

function found(value: unknown): string {
  return isContainer(value) ? (Array.isArray(value) ? 'an array' : 'an object') : shown(value);
}

export function listed(words: string[], conjunction = 'or'): string {
  const kept =
    words.length > MOST_LISTED
      ? [
          ...words.slice(0, MOST_LISTED - 1),
          `${conjunction === 'or' ? 'one of ' : ''}${words.length - MOST_LISTED + 1} more`,
        ]
      : words;
  return kept.length > 1 ? `${kept.slice(0, -1).join(', ')} ${conjunction} ${kept.at(-1)}` : kept[0];
}

function typeName(type: string): string {
  return type === 'null' ? type : `${/^[aeiou]/.test(type) ? 'an' : 'a'} ${type}`;
}

export function describeChoices({ types, values, patterns = [] }: Choices, value: unknown): string {
  const meant = typeof value === 'string' ? nearest(value, values) : undefined;
  const forms = meant === undefined ? patterns.map((pattern) => matching(clipped(pattern))) : [];
  const words = [...new Set([...values.map(shown), ...types.map(typeName), ...forms])];
  if (words.length === 0) return 'The schema allows no value here: remove it';
  return `Expected ${listed(words)} but found ${found(value)}${meant === undefined ? '' : `: did you mean ${shown(meant)}?`}`;
}

function matching(pattern: string): string {
  return `text that matches the pattern ${pattern}`;
}

export function describeUnknownKey(key: string, meant?: string): string {
  // To remove it would turn off the check of a document that names its own schema.
  if (key === '$schema') return `The key "$schema" is not allowed here: list it among the schema's properties`;
  return `The key ${shown(key)} is not allowed here: ${meant === undefined ? 'remove it' : `did you mean ${shown(meant)}?`}`;
}

const NUMBER_WORDS: Partial<Record<keyof Assertions, string>> = {
  minimum: 'at least',
  maximum: 'at most',
  exclusiveMinimum: 'more than',
  exclusiveMaximum: 'less than',
  multipleOf: 'a multiple of',
};

export function describeAssertion(keyword: keyof Assertions, limit: unknown, value: unknown): string {
  const expected = (wanted: string, actual = found(value)): string => `Expected ${wanted} but found ${actual}`;
  const size = (noun: string, actual: number): string =>
    expected(`at ${keyword.startsWith('min') ? 'least' : 'most'} ${counted(Number(limit), noun)}`, String(actual));
  switch (keyword) {
    case 'minLength':
    case 'maxLength':
      return size('character', countCharacters(value as string));
    case 'minItems':
    case 'maxItems':
      return size('item', (value as unknown[]).length);
    case 'minProperties':
    case 'maxProperties':
      return size('key', Object.keys(value as object).length);
    case 'pattern':
      return expected(matching(String(limit)));
    case 'format': {
      const range = INTEGER_FORMATS.get(String(limit));
      if (range) return expected(`a valid ${limit}, an integer from ${range[0]} to ${range[1]},`);
      const example = FORMAT_EXAMPLES[String(limit)];
      return expected(`a valid ${limit}${example ? `, such as "${example}",` : ''}`);
    }
    default:
      return expected(`${NUMBER_WORDS[keyword]} ${shown(limit)}`);
  }
}

export function describeContains({ schema, least, most }: Required<Subschema>['contains'], count: number): string {
  const wanted = count < least ? `least ${counted(least, 'item')}` : `most ${counted(most, 'item')}`;
  return `Expected at ${wanted} of the form ${shown(schema.written)} but found ${count}`;
}

/** `fitting` has the branches of a `oneOf` that the value fits, each with its index. */
export function describeOverlap(fitting: [index: number, branch: Subschema][]): string {
  const names = fitting.map(([index, { written }]) => {
    const { title, $ref } = Object(written);
    const name = title ?? $ref;
    return `oneOf[${index}]${typeof name === 'string' ? ` (${clipped(name)})` : ''}`;
  });
  return `The value fits ${names.length} of the schema's alternatives, and must fit exactly one: it fits ${listed(names, 'and')}`;
}

export function describeNot({ written }: Subschema, value: unknown): string {
  const { required } = Object(written);
  if (!Array.isArray(required) || Object.keys(Object(written)).length > 1 || found(value) !== 'an object') {
    return `The schema rules out ${isContainer(value) ? 'this value' : shown(value)} here`;
  }
  return `The schema rules out an object with ${required.map(shown).join(' and ')} here`;
}

/** The candidate that a word is probably a slip for. */
export function nearest(word: string, candidates: unknown[]): string | undefined {
  if (word.length > LONGEST_COMPARED) return undefined;
  let best: string | undefined;
  let least = Math.min(Math.floor((word.length + 1) / 4), 2) + 1;
  for (const candidate of candidates) {
    if (typeof candidate !== 'string' || Math.abs(candidate.length - word.length) >= least) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

/** Adding, dropping or changing a letter counts as one edit, and so does swapping two neighbours. */
function editDistance(one: string, other: string): number {
  const rows = [Array.from({ length: other.length + 1 }, (_, index) => index)];
  for (let row = 1; row <= one.length; row++) {
    const costs = [row];
    for (let column = 1; column <= other.length; column++) {
      const isSwap = row > 1 && one[row - 1] === other[column - 2] && one[row - 2] === other[column - 1];
      const change = rows[row - 1][column - 1] + Number(one[row - 1] !== other[column - 1]);
      const swap = isSwap ? rows[row - 2][column - 2] + 1 : Infinity;
      costs.push(Math.min(change, swap, rows[row - 1][column] + 1, costs[column - 1] + 1));
    }
    rows.push(costs);
  }
  return rows[one.length][other.length];
}
