// Rewrites a badly spelled string as a valid one, changing only the characters that are at fault.
import { isShortEscape } from '../../grammar/characters.js';
import { CLOSING_QUOTES } from './lexemes.js';

/** A valid spelling for a key or a value. */
export interface Respelling {
  text: string;
  /** What was typed has no other meaning. */
  isSafe: boolean;
  /** The first escape of another language that was decoded, and what it became. */
  decoded?: [typed: string, meant: string];
}

const SPECIAL =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what needs an escape
  /\\(?:u[\da-fA-F]{4}|x[\da-fA-F]{2}|U[\da-fA-F]{8}|u\{[\da-fA-F]{1,6}\}|0(?!\d)|\r\n|[^\0-\t\v\f\x0e-\x1f])?|\r\n|["'\0-\x1f]/g;
/** Escapes of JSON5 and Python that may as well be a backslash and some text, as in `bin\x64` and `assets\vendor`. */
const AMBIGUOUS_ESCAPE = /^\\[xv0]/;
/** A backslash at the end of a line may join two lines, or end a folder's name. */
const CONTINUATION = /^\\[\r\n\u2028\u2029]/;
const WINDOWS_PATH = /^(?:[A-Za-z]:|\.\.?|%\w+%)\\(?!\\)/;
const LAST_CODE_POINT = 0x10ffff;
const PIECES_AT_ONCE = 4096;

/** `typed` has a quote of any kind at one end or at both. `isJson5` says whether the text round it has signs of JSON5. */
export function requote(typed: string, jsonOnly: boolean, isJson5 = (): boolean => false): Respelling {
  const closers = CLOSING_QUOTES.get(typed[0]);
  const last = typed[typed.length - 1];
  // A word processor may have curled only the closing quote.
  const isCurled = (last === '”' || last === '’') && !/[“‘]/.test(typed);
  const isClosed = typed.length > 1 && (isCurled || (closers ?? `"'`).includes(last));
  let body = typed.slice(closers ? 1 : 0, isClosed ? -1 : undefined);
  if (body[0] === typed[0] && closers && !body.includes(typed[0], 1)) body = body.slice(1);
  const quote = !jsonOnly && (closers ?? last).includes("'") ? "'" : '"';
  const { text, isSafe, decoded } = escapeBody(body, quote, jsonOnly, isJson5);
  const hasPlaceholder = typed[0] === '`' && body.includes('${');
  const isSure = isSafe && isClosed && closers !== undefined && !hasPlaceholder;
  return { text: quote + text + quote, isSafe: isSure, decoded };
}

/** One backslash that starts no escape shows that the writer escaped none: in `\alpha \times`, `\t` is no tab. */
function hasLiteralBackslashes(body: string, isJson5: () => boolean): boolean {
  if (!body.includes('\\')) return false;
  for (const [special] of body.matchAll(SPECIAL)) {
    if (special[0] !== '\\') continue;
    if (mendEscape(special, '"', false) === undefined) return true;
    if (AMBIGUOUS_ESCAPE.test(special) && (WINDOWS_PATH.test(body) || !isJson5())) return true;
  }
  return false;
}

function escapeBody(body: string, quote: string, jsonOnly: boolean, isJson5: () => boolean): Respelling {
  if (body.search(SPECIAL) < 0) return { text: body, isSafe: true };
  const isLiteral = hasLiteralBackslashes(body, isJson5);
  const result: Respelling = { text: '', isSafe: !isLiteral };
  const mend = (special: string): string => {
    if (special[0] !== '\\') return escapeCharacter(special, quote, jsonOnly);
    const isDoubled = isLiteral && !/^\\(?:["'\\]|u[\da-fA-F]{4})/.test(special);
    const meant = isDoubled ? undefined : mendEscape(special, quote, jsonOnly);
    if (meant === undefined) return `\\\\${special.slice(1).replace(/\r\n?|\n/, '\\n')}`;
    if (meant !== special && meant.startsWith('\\u')) result.decoded ??= [special, meant];
    if (AMBIGUOUS_ESCAPE.test(special) || CONTINUATION.test(special)) result.isSafe = false;
    return meant;
  };

  // Not one `replace`, which would hold every match of a huge string at once.
  let pieces: string[] = [];
  let from = 0;
  for (const { 0: special, index } of body.matchAll(SPECIAL)) {
    pieces.push(body.slice(from, index), mend(special));
    from = index + special.length;
    if (pieces.length < PIECES_AT_ONCE) continue;
    result.text += pieces.join('');
    pieces = [];
  }
  result.text += pieces.join('') + body.slice(from);
  return result;
}

function escapeCharacter(character: string, quote: string, jsonOnly: boolean): string {
  if (character === '"' || character === "'") return character === quote ? `\\${quote}` : character;
  if (!jsonOnly && /[\t\r\n]/.test(character)) return character;
  return character[0] === '\r' ? '\\n' : JSON.stringify(character).slice(1, -1);
}

/** Knows the escapes of JSON5, JavaScript and Python. */
function mendEscape(typed: string, quote: string, jsonOnly: boolean): string | undefined {
  const letter = typed.charAt(1);
  if (isShortEscape(typed.charCodeAt(1), jsonOnly) || /^\\u\w{4}$/.test(typed)) return typed;
  if (/['`“”‘’]/.test(letter)) return escapeCharacter(letter, quote, false);
  if (CONTINUATION.test(typed)) return '';
  if (letter === '0' || letter === 'v') return letter === '0' ? '\\u0000' : '\\u000b';
  const code = Number.parseInt(typed.slice(2).replace('{', ''), 16);
  if (!(code <= LAST_CODE_POINT)) return undefined;
  const units = String.fromCodePoint(code).split('');
  return units.map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`).join('');
}
