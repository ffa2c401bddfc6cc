// The values of `format`. Each takes linear time, on a string of any length. So no pattern here repeats a group without a
// bound, which takes stack for each turn: a rule for the parts of a string is a search for what breaks it.
import { isEmail, isHostname, isIpv4, isIpv6 } from './hosts.js';
import { isDate, isDateTime, isDuration, isIsoDateTime, isIsoTime, isTime } from './times.js';
import { isUri, isUriFragment, isUriReference, isUriTemplate, isUrl } from './uris.js';

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** The engine takes up to a kilobyte to parse an operator, and ends the process if it runs out. More are refused. */
const MOST_OPERATORS = 250_000;

const isBase64 = (text: string) => text.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(text);
const isPointer = (text: string) => (text === '' || text[0] === '/') && !/~(?![01])/.test(text);
const isPointerFragment = (text: string) => text[0] === '#' && isUriFragment(text.slice(1)) && isPointer(text.slice(1));

function isRelativePointer(text: string): boolean {
  const rest = text.replace(/^(?:0|[1-9]\d*)/, '');
  return rest.length < text.length && (rest === '#' || isPointer(rest));
}

/** A pattern such as `[\w\_]` is common, and valid without the flag `u`. One with another language's `\a` or `\Z` is not. */
function isRegExp(text: string): boolean {
  let operators = 0;
  for (const [operator] of text.matchAll(/\\.|[$(*+.?[^{|]/gs)) {
    if (++operators > MOST_OPERATORS || /\\(?![bBcdDfknpPrsStuvwWx])[A-Za-z]/.test(operator)) return false;
  }
  // To parse a property is slow and takes kilobytes, so each is parsed once, and a short class stands in for it.
  const properties = new Set<string>();
  const plain = text.replace(/\\(?:[pP]\{[\w=]{1,64}\}|.)/gs, (one) =>
    one.length > 2 && properties.add(one) ? '\\w' : one,
  );
  return compiles(text, '') || (compiles(plain, 'u') && [...properties].every((one) => compiles(one, 'u')));
}

function compiles(pattern: string, flags: string): boolean {
  try {
    return Boolean(new RegExp(pattern, flags));
  } catch {
    return false;
  }
}

export const STRING_FORMATS = new Map<string, (text: string) => boolean>([
  ['date', isDate],
  ['time', isTime],
  ['date-time', isDateTime],
  ['iso-time', isIsoTime],
  ['iso-date-time', isIsoDateTime],
  ['duration', isDuration],
  ['email', isEmail],
  ['hostname', isHostname],
  ['ipv4', isIpv4],
  ['ipv6', isIpv6],
  ['uri', isUri],
  ['uri-reference', isUriReference],
  ['uri-template', isUriTemplate],
  ['url', isUrl],
  ['uuid', (text) => UUID.test(text)],
  ['json-pointer', isPointer],
  ['json-pointer-uri-fragment', isPointerFragment],
  ['relative-json-pointer', isRelativePointer],
  ['regex', isRegExp],
  ['byte', isBase64],
]);

/** The integer formats of OpenAPI's registry, each with its least and its greatest value. */
export const INTEGER_FORMATS = new Map<string, [bigint, bigint]>([
  ...[8n, 16n, 32n, 64n].flatMap((bits): [string, [bigint, bigint]][] => [
    [`int${bits}`, [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n]],
    [`uint${bits}`, [0n, 2n ** bits - 1n]],
  ]),
  ['double-int', [1n - 2n ** 53n, 2n ** 53n - 1n]],
  ['sf-integer', [1n - 10n ** 15n, 10n ** 15n - 1n]],
]);
