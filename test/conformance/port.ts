// A second reader of Struple, written from docs/language.md as a port would be. It uses nothing of the library, and each of
// its rules can be replaced by a wrong one.
const B64 = '[A-Za-z0-9+/]';

export const RULES = {
  space: '[ \\t\\n\\r]',
  digit: '[0-9]',
  identifierStart: '[_$\\p{ID_Start}]',
  identifierPart: '[$\\p{ID_Continue}]',
  escape: `["'\\\\/bfnrt]|u[0-9a-fA-F]{4}`,
  control: '\\0-\\x08\\x0b\\x0c\\x0e-\\x1f',
  base64End: `${B64}{3}=?|${B64}{2}(?:==)?`,
  keys: ['string', 'identifier', 'keyword'],
  toKey: (text) => text,
  toInteger: (text): unknown => (text === '-0' ? -0 : BigInt(text)),
  toFloat: (text): unknown => Number(text),
};

const ESCAPES = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

function refuse(): never {
  throw new SyntaxError('Not Struple');
}

function tokenize(text, rules) {
  const { digit } = rules;
  const integer = `-?(?:0|[1-9]${digit}*)`;
  const exponent = `[eE][+-]?${digit}+`;
  const quoted = (quote) => `${quote}(?:[^${quote}\\\\${rules.control}]|\\\\(?:${rules.escape}))*${quote}`;
  const patterns = Object.entries({
    space: `${rules.space}+`,
    mark: '[{}[\\],:]',
    keyword: 'true|false|null',
    identifier: `${rules.identifierStart}${rules.identifierPart}*`,
    string: `${quoted('"')}|${quoted("'")}`,
    integer,
    float: `${integer}(?:\\.${digit}+(?:${exponent})?|${exponent})`,
    binary: `\\^(?:${B64}{4})*(?:${rules.base64End})?`,
  }).map(([kind, source]) => ({ kind, pattern: new RegExp(`^(?:${source})`, 'u') }));
  const tokens = [];
  for (let rest = text.replace(/^\ufeff/, ''); rest !== ''; ) {
    const matches = patterns.map(({ kind, pattern }) => ({ kind, text: pattern.exec(rest)?.[0] ?? '' }));
    const longest = matches.reduce((best, match) => (match.text.length > best.text.length ? match : best));
    if (longest.text === '') refuse();
    if (longest.kind !== 'space') tokens.push(longest);
    rest = rest.slice(longest.text.length);
  }
  return tokens;
}

function unquote(text) {
  const decode = (_, code) =>
    code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code);
  return text
    .slice(1, -1)
    .replace(/\r\n?/g, '\n')
    .replace(/\\(u.{4}|.)/gs, decode);
}

/** An integer is a `bigint`, and a float a `number`. It throws a `SyntaxError` for a text that it refuses. */
export function readByPort(source, rules = RULES) {
  const tokens = tokenize(source, rules);
  const take = (mark) => tokens[0]?.text === mark && tokens.shift();
  const list = (item) => {
    const items = [item()];
    while (take(',')) items.push(item());
    return items;
  };
  const listUntil = (closer, item) => {
    const items = tokens[0]?.text === closer ? [] : list(item);
    return take(closer) ? items : refuse();
  };
  const member = () => {
    const { kind, text } = tokens.shift() ?? refuse();
    if (!rules.keys.includes(kind) || !take(':')) refuse();
    return [rules.toKey(kind === 'string' ? unquote(text) : text), value()];
  };
  const value = () => {
    const { kind, text } = tokens.shift() ?? refuse();
    if (text === '{') return Object.fromEntries(listUntil('}', member));
    if (text === '[') return listUntil(']', value);
    if (kind === 'keyword') return JSON.parse(text);
    if (kind === 'string') return unquote(text);
    if (kind === 'integer') return rules.toInteger(text);
    if (kind === 'binary') return Uint8Array.from(Buffer.from(text.slice(1), 'base64'));
    return kind === 'float' && Number.isFinite(Number(text)) ? rules.toFloat(text) : refuse();
  };
  const document = tokens[1]?.text === ':' ? Object.fromEntries(list(member)) : value();
  return tokens.length === 0 ? document : refuse();
}
