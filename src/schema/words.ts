// What a schema wants, said to someone who has not read the schema.
import type { ErrorObject } from 'ajv';
import { counted } from '../text/counted.js';
import { isContainer } from '../text/value.js';
import { clipped } from '../text/visible.js';
import { fingerprint } from './exact-numbers.js';

/** What may stand in a place. Those of several branches add up. */
export interface Choices {
  types: string[];
  values: unknown[];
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

export function listed(words: string[]): string {
  const kept =
    words.length > MOST_LISTED
      ? [...words.slice(0, MOST_LISTED - 1), `one of ${words.length - MOST_LISTED + 1} more`]
      : words;
  return kept.length > 1 ? `${kept.slice(0, -1).join(', ')} or ${kept.at(-1)}` : kept[0];
}

function typeName(type: string): string {
  return type === 'null' ? type : `${/^[aeiou]/.test(type) ? 'an' : 'a'} ${type}`;
}

export function describeChoices({ types, values }: Choices, value: unknown): string {
  const words = [...new Set([...values.map(shown), ...types.map(typeName)])];
  if (words.length === 0) return 'The schema allows no value here: remove it';
  const meant = typeof value === 'string' ? nearest(value, values) : undefined;
  return `Expected ${listed(words)} but found ${found(value)}${meant === undefined ? '' : `: did you mean ${shown(meant)}?`}`;
}

export function describeUnknownKey(key: string, meant?: string): string {
  return `The key ${shown(key)} is not allowed here: ${meant === undefined ? 'remove it' : `did you mean ${shown(meant)}?`}`;
}

export function describeFailure(failure: Pick<ErrorObject, 'keyword' | 'params' | 'schema'>, value: unknown): string {
  const { keyword, params, schema } = failure;
  const expected = (wanted: string, actual = found(value)): string => `Expected ${wanted} but found ${actual}`;
  const size = (noun: string, actual: number): string =>
    expected(`at ${keyword.startsWith('min') ? 'least' : 'most'} ${counted(params.limit, noun)}`, String(actual));
  switch (keyword) {
    case 'minimum':
    case 'maximum':
    case 'exclusiveMinimum':
    case 'exclusiveMaximum': {
      const [inclusive, exclusive] = params.isUpper ? ['at most', 'less than'] : ['at least', 'more than'];
      return expected(`${params.isExclusive ? exclusive : inclusive} ${shown(params.limit)}`);
    }
    case 'multipleOf':
      return expected(`a multiple of ${shown(params.limit)}`);
    case 'minLength':
    case 'maxLength':
      return size('character', String(value).replace(/[\u{10000}-\u{10ffff}]/gu, ' ').length);
    case 'minItems':
    case 'maxItems':
    case 'items':
    case 'additionalItems':
    case 'unevaluatedItems':
      return size('item', (value as unknown[]).length);
    case 'minProperties':
    case 'maxProperties':
      return size('key', Object.keys(value as object).length);
    case 'pattern':
      return expected(`text that matches the pattern ${params.pattern}`);
    case 'format': {
      const example = FORMAT_EXAMPLES[params.format];
      return expected(`a valid ${params.format}${example ? `, such as "${example}",` : ''}`);
    }
    case 'contains': {
      const isFew = params.count < params.minContains;
      const wanted = isFew
        ? `least ${counted(params.minContains, 'item')}`
        : `most ${counted(params.maxContains, 'item')}`;
      return expected(`at ${wanted} of the form ${shown(schema)}`, String(params.count));
    }
    case 'oneOf':
      return `The value fits ${params.passes ?? 'none or several'} of the schema's alternatives, and must fit exactly one`;
    case 'not': {
      const { required } = Object(schema);
      if (!Array.isArray(required) || Object.keys(Object(schema)).length > 1 || found(value) !== 'an object') {
        return `The schema rules out ${isContainer(value) ? 'this value' : shown(value)} here`;
      }
      return `The schema rules out an object with ${required.map(shown).join(' and ')} here`;
    }
    default:
      return `The value does not meet the schema's "${keyword}"`;
  }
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
