// The TextMate grammar that editors colour with. The spelling of each token comes from grammar/, and so do the tokens
// that may be a key or a value. It colours broken text as best it can, and leaves the judging to the language server.
import { type IProduction, NonTerminal, type Rule, Terminal, type TokenType } from 'chevrotain';
import { IDENTIFIER_PART } from '../../grammar/characters.js';
import { ESCAPE, tokenPatterns } from '../../grammar/patterns.js';
import { tokens } from '../../grammar/tokens.js';
import { TOKEN_FACTS } from './token-facts.js';

/** With `.json`, because some themes colour a plain `support.type.property-name` as a property of CSS. */
const KEY_SCOPE = 'support.type.property-name.json.struple';

/** TextMate takes the first pattern that fits, and not the longest. This keeps `1` from matching in `1.5`. */
const WORD_END = `(?![.+/=]|${IDENTIFIER_PART.source})`;
const NEVER = '(?!)';

const literal = ({ PATTERN }: TokenType): string => String(PATTERN).replace(/[[\]{}]/g, '\\$&');
const include = (...names: string[]): object[] => names.map((name) => ({ include: `#${name}` }));
const scoped = (name: string): object => ({ 0: { name: `${name}.struple` } });

/** The expression for a whole token on one line. */
function patternOf(token: TokenType): string {
  const patterns: Record<string, string> = tokenPatterns;
  const pattern = typeof token.PATTERN === 'string' ? literal(token) : patterns[token.name.toLowerCase()];
  if (!pattern) throw new Error(`The token ${token.name} has no entry in tokenPatterns`);
  return token === tokens.String ? `(?:${pattern})` : `(?:${pattern})${WORD_END}`;
}

function colour(token: TokenType, name: string | undefined): object {
  if (!name) throw new Error(`The token ${token.name} has no scope in TOKEN_FACTS`);
  if (token !== tokens.String) return { name, match: patternOf(token) };
  // A string may span lines, and `match` sees only one.
  const patterns = [
    { name: 'constant.character.escape.struple', match: ESCAPE },
    { name: 'invalid.illegal.escape.struple', match: String.raw`\\.` },
  ];
  return { name, begin: `(["'])`, end: String.raw`\1`, patterns };
}

/** The tokens that a rule consumes itself. */
function tokensOf(rules: Rule[], name: string): TokenType[] {
  const within = (production: IProduction): TokenType[] => {
    if (production instanceof Terminal) return [production.terminalType];
    const isNested = 'definition' in production && !(production instanceof NonTerminal);
    return isNested ? (production.definition as IProduction[]).flatMap(within) : [];
  };
  return rules.filter((rule) => rule.name === name).flatMap(within);
}

function container(kind: string, open: TokenType, close: TokenType, patterns: object[]): object {
  return {
    name: `meta.structure.${kind}.struple`,
    begin: literal(open),
    beginCaptures: scoped(`punctuation.definition.${kind}.begin`),
    end: literal(close),
    endCaptures: scoped(`punctuation.definition.${kind}.end`),
    patterns,
  };
}

export function emitTextMate(rules: Rule[], notice: string): string {
  const keys = tokensOf(rules, 'key');
  const [colon, comma, rightBrace] = [tokens.Colon, tokens.Comma, tokens.RightBrace].map(literal);
  const keyAndColon = String.raw`(?:${keys.map(patternOf).join('|')})\s*${colon}`;
  const repository = {
    // The colon is looked for on the key's own line, as TextMate cannot look further. Where it stands on a later one,
    // the fragment starts at the colon, and only its first key is coloured as a value.
    fragment: { begin: `(?=${keyAndColon}|${colon})`, end: NEVER, patterns: include('member', 'comma') },
    member: {
      patterns: [
        ...include('key'),
        {
          begin: colon,
          beginCaptures: scoped('punctuation.separator.dictionary.key-value'),
          // Also at the next key, so that a missing comma does not change the colours after it.
          end: `(?=${comma}|${rightBrace}|${keyAndColon})`,
          patterns: include('value'),
        },
      ],
    },
    key: { patterns: keys.map((token) => colour(token, KEY_SCOPE)) },
    value: {
      patterns: [
        ...include('object', 'array'),
        ...tokensOf(rules, 'value').map((token) => colour(token, TOKEN_FACTS[token.name]?.scope)),
        // A bare word is never a value, so it is a key whose colon is still to come.
        colour(tokens.Identifier, KEY_SCOPE),
      ],
    },
    object: container('dictionary', tokens.LeftBrace, tokens.RightBrace, include('member', 'comma')),
    array: container('array', tokens.LeftBracket, tokens.RightBracket, include('value', 'comma')),
    comma: { name: 'punctuation.separator.struple', match: comma },
  };
  const grammar = {
    comment: notice,
    name: 'Struple',
    scopeName: 'source.struple',
    fileTypes: ['struple'],
    patterns: include('fragment', 'value'),
    repository,
  };
  return `${JSON.stringify(grammar, null, 2)}\n`;
}
