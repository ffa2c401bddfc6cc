// The words that people write for a value, each with what is wrong and what was meant. A message and its fix both
// come from here, so that the two agree.
import type { DiagnosticCode } from '../text/errors.js';
import { clipped } from '../text/visible.js';
import { plainForm } from './look-alikes.js';
import { type Respelling, requote } from './requote.js';

export interface Slip {
  pattern: RegExp;
  code: DiagnosticCode;
  /** Both words are short enough for a message. */
  explain(word: string, meant: string): string;
  mend(word: string): Respelling;
}

/** A longer word is no slip of these kinds, which keeps a huge one cheap. */
const LONGEST_SLIP = 8192;
const KEYWORDS = ['true', 'false', 'null'];
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;
/** Such as `ObjectId("0123")` and `Decimal('1.5')`. */
const CALL = /^(?:new )?[\w.]+\(("[^"]*"|'[^']*'|-?(?:0|[1-9]\d*)(?:\.\d+)?)\)$/;
/** As in `{"a": \"text\"}`. */
const ESCAPED_QUOTES = /^\\".*\\"$/;

const surely = (text: string): Respelling => ({ text, isSafe: true });
const perhaps = (text: string): Respelling => ({ text, isSafe: false });

function notDecimal(pattern: RegExp, base: string): Slip {
  return {
    pattern,
    code: 'invalid-number',
    explain: (word, meant) => `${base} numbers such as ${word} are not allowed: write ${meant}`,
    mend: (word) => surely(`${word[0] === '-' ? '-' : ''}${BigInt(word.replace(/^[+-]|_/g, ''))}`),
  };
}

function badDecimal(pattern: RegExp, problem: string): Slip {
  return {
    pattern,
    code: 'invalid-number',
    explain: (word, meant) => `${problem}: write ${meant} instead of ${word}`,
    mend: (word) =>
      surely(
        word
          .replace(/^\+|_|n$/g, '')
          .replace(/(?<!\d)\./, '0.')
          .replace(/\.(?!\d)/, '.0'),
      ),
  };
}

const SLIPS: Slip[] = [
  {
    pattern: /^(?:True|False|None)$/,
    code: 'foreign-literal',
    explain: (word, meant) => `${word} is Python's spelling: write ${meant}`,
    mend: (word) => surely(word === 'None' ? 'null' : word.toLowerCase()),
  },
  {
    pattern: /^(?:true|false|null)$/i,
    code: 'foreign-literal',
    explain: (word, meant) => `${word} must be in lower case: write ${meant}`,
    mend: (word) => surely(word.toLowerCase()),
  },
  {
    pattern: /^(?:tru|ture|treu|truee|fals|flase|fasle|fales|flse|fase|falsee|nul|nil|nill|nulll|nlul)$/,
    code: 'bare-value',
    explain: (word, meant) =>
      `The bare word ${word} is not a value: write ${meant} if you meant that, or put text in quotes, as in "${word}"`,
    mend: (word) => perhaps(keywordLike(word)),
  },
  {
    pattern: /^undefined$/,
    code: 'foreign-literal',
    explain: () => 'undefined is not a value: write null, or leave it out',
    mend: () => perhaps('null'),
  },
  {
    pattern: /^[+-]?(?:nan|inf|infinity)$/i,
    code: 'non-finite-number',
    explain: (word) => `${word} is not allowed, as numbers must be finite: write null, or the string "${word}"`,
    mend: () => perhaps('null'),
  },
  notDecimal(/^[+-]?0x[\da-f]+(?:_[\da-f]+)*$/i, 'Hexadecimal'),
  notDecimal(/^[+-]?0o[0-7]+(?:_[0-7]+)*$/i, 'Octal'),
  notDecimal(/^[+-]?0b[01]+(?:_[01]+)*$/i, 'Base-2'),
  {
    // `02134` may be octal, or a code whose zero matters. A string keeps all that was typed.
    pattern: /^[+-]?0[\d_]+(?:\.[\d_]*)?(?:e[+-]?\d+)?n?$/i,
    code: 'invalid-number',
    explain: (word, meant) =>
      `A number cannot have a leading zero: write ${meant} instead of ${word}, or write ${word.replace(/^\+?(-?)[0_]+(?=\d)/, '$1')} for the number`,
    mend: (word) => perhaps(`"${word}"`),
  },
  badDecimal(/^\+(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i, 'A number cannot start with a plus sign'),
  badDecimal(/^-?\.\d+(?:e[+-]?\d+)?$/i, 'A number needs a digit before its point'),
  badDecimal(/^-?\d+\.(?:e[+-]?\d+)?$/i, 'A number needs a digit after its point'),
  badDecimal(/^[+-]?\d+(?:_\d+)+(?:\.\d+(?:_\d+)*)?$/, 'A number cannot hold underscores'),
  badDecimal(/^-?\d+n$/, 'An integer is exact without the n'),
];

export function findSlip(word: string): Slip | undefined {
  return word.length > LONGEST_SLIP ? undefined : SLIPS.find(({ pattern }) => pattern.test(word));
}

export function explainSlip(slip: Slip, word: string): string {
  return slip.explain(clipped(word), clipped(slip.mend(word).text));
}

function keywordLike(word: string): string {
  return KEYWORDS.find((keyword) => keyword[0] === word[0]) ?? 'null';
}

/** The number or keyword that a word only looks like, as `−5` and `１２` do. */
export function disguisedValue(word: string): string | undefined {
  if (word.length > LONGEST_SLIP || /^[ -~]*$/.test(word) || /\p{No}/u.test(word)) return undefined;
  const plain = plainForm(word).replace(/\p{Cf}/gu, '');
  return NUMBER.test(plain) || KEYWORDS.includes(plain) ? plain : undefined;
}

/** The one argument of a call, as a value. */
export function callArgument(typed: string, jsonOnly: boolean): string | undefined {
  const argument = typed.length > LONGEST_SLIP ? undefined : CALL.exec(typed)?.[1];
  return argument && /^["']/.test(argument) ? requote(argument, jsonOnly).text : argument;
}

/** Whether unquoted text is the rest of a string that has lost its opening quote. */
export function lacksOpeningQuote(typed: string): boolean {
  const last = typed[typed.length - 1];
  return (last === '"' || last === "'") && typed.replaceAll(`\\${last}`, '').split(last).length % 2 === 0;
}

/** As in Python's `u'text'`. In `["a", b"]` the letter is all the text of a string that has lost a quote. */
export function hasStringPrefix(typed: string): boolean {
  return /^[ub]["']./s.test(typed);
}

/** What a value that does not start with a quote was meant to be. */
export function mendBareValue(typed: string, jsonOnly: boolean): Respelling {
  const slip = findSlip(typed);
  if (slip) return slip.mend(typed);
  const disguised = disguisedValue(typed);
  if (disguised) return surely(disguised);
  if (hasStringPrefix(typed)) {
    // Bytes are not text, so dropping the b is a guess.
    const { text, isSafe } = requote(typed.slice(1), jsonOnly, () => true);
    return { text, isSafe: isSafe && typed[0] === 'u' };
  }
  if (ESCAPED_QUOTES.test(typed)) return perhaps(requote(`"${typed.slice(2, -2)}"`, jsonOnly).text);
  if (lacksOpeningQuote(typed)) return requote(typed, jsonOnly);
  const joined = typed.replace(/^- +/, '-');
  return perhaps(NUMBER.test(joined) ? joined : (callArgument(typed, jsonOnly) ?? JSON.stringify(typed)));
}

/** What a value was going to be when the input was cut off in it, as far as that is known. */
export function completeWord(typed: string): string | undefined {
  const keyword = [...KEYWORDS, 'True', 'False', 'None'].find((whole) => whole.startsWith(typed));
  if (keyword) return keywordLike(keyword.toLowerCase());
  // One base64 digit past a group of four holds no whole byte.
  if (/^\^[A-Za-z\d+/]*=?$/.test(typed))
    return typed.endsWith('=') || typed.length % 4 === 2 ? typed.slice(0, -1) : typed;
  const number = typed.replace(/(?:\.|e[+-]?)$/i, '');
  return NUMBER.test(number) ? number : undefined;
}

/** A key that does not start with a quote, in quotes. */
export function mendBareKey(typed: string, jsonOnly: boolean): Respelling {
  if (hasStringPrefix(typed) || ESCAPED_QUOTES.test(typed)) return mendBareValue(typed, jsonOnly);
  if (lacksOpeningQuote(typed)) return requote(typed, jsonOnly);
  const { text, isSafe } = requote(`"${typed.replace(/\p{Cf}/gu, '')}"`, jsonOnly);
  // With a space or a bracket in it, it may be two things, or code.
  return { text, isSafe: isSafe && !/[\s\p{Cf}"'()[{=;]/u.test(typed) };
}

/** `typed` starts with the caret. In JSON binary becomes a string, and so loses its type. */
export function mendBinary(typed: string, jsonOnly: boolean): Respelling | undefined {
  const [, digits, padding] = /^\^([\w+/-]*)(=*)$/.exec(typed) ?? [];
  if (digits === undefined || digits.length % 4 === 1) return undefined;
  const base64 = digits.replaceAll('-', '+').replaceAll('_', '/');
  const due = '='.repeat(-digits.length & 3);
  if (jsonOnly) return perhaps(`"${base64}${due}"`);
  return { text: `^${base64}${padding && due}`, isSafe: padding === '' || padding === due };
}
