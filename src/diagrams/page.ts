import { counted } from '../text/counted.js';
import { invalidOption, optionsOf } from '../text/options.js';
import { clipped } from '../text/visible.js';
import type { Diagram } from './diagrams.js';
import { ebnfTokens, symbolOf } from './ebnf.js';
import { escaped, escapedProse } from './markup.js';
import { PAGE_STYLE } from './page-style.js';
import { INLINE_STYLE, inlineSvg } from './svg.js';

/** The options of {@link diagramsPage}. */
export interface DiagramsPageOptions {
  /** Plain text to show beside each diagram, by its name. A blank line starts a new paragraph. */
  descriptions?: Readonly<Record<string, string>>;
}

/** A program may have made it, or kept it from a release that had no EBNF. */
type Shown = Omit<Diagram, 'ebnf'> & { ebnf?: string };

/** A production longer than this gets a line for each alternative. */
const MOST_COLUMNS = 110;
const LONGEST_UNBROKEN = 18;
const LEGEND = `Read from left to right. A round box is literal text, a blue one links to another diagram, and a yellow one
stands for any of its characters. A dashed one names what cannot be drawn. White space may stand between the parts of a rule if
the lexer skips it, and not inside a token.`;

/**
 * An HTML page that shows the diagrams with their EBNF, and a sorted index. Each box links to its diagram. It has no
 * script, and loads nothing.
 *
 * @example
 * diagramsPage(diagrams(), 'The grammar of Struple', { descriptions: { key: 'Quotes are optional.' } });
 */
export function diagramsPage(
  all: (Omit<Diagram, 'ebnf'> & { ebnf?: string })[],
  title = 'Grammar',
  options?: DiagramsPageOptions,
): string {
  const given = descriptionsOf(optionsOf(options).descriptions);
  const described = all.map((one) => ({ ...one, description: given.get(one.name) ?? one.description }));
  const isShown = ({ keyword, description }: Shown): boolean => !keyword || Boolean(description);
  const shown = described.filter(isShown);
  const section = sectionWriter(shown);
  // `saveDiagrams` reads the list of files, to learn which of a folder's are those of an earlier run.
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="struple-diagrams" content="${escaped(all.map(({ file }) => file).join(' '))}">
<title>${escaped(title)}</title>
<link rel="icon" href="data:,">
<style>${PAGE_STYLE}${INLINE_STYLE}</style>
<header>
<h1>${escaped(title)}</h1>
<p>${LEGEND}</p>
${caselessKeywords(described.filter((one) => !isShown(one)))}<a class="to-index" href="#.index">Index</a>
</header>
<main>
${shown.map(section).join('\n')}
</main>
<nav id=".index" aria-label="Index">
${index(shown, 'rule', 'Rules')}${index(shown, 'token', 'Tokens')}</nav>
</html>
`;
}

function descriptionsOf(descriptions: unknown = {}): Map<string, string> {
  if (Object.prototype.toString.call(descriptions) !== '[object Object]') {
    throw invalidOption('descriptions', 'an object with a string for each name', descriptions);
  }
  const entries = Object.entries(descriptions as object).filter(([, text]) => text !== undefined);
  for (const [name, text] of entries) {
    if (typeof text !== 'string') throw invalidOption('descriptions', `a string for '${clipped(name)}'`, text);
  }
  return new Map(entries);
}

/** No file's name has a dot in its stem, so none is `.index`. */
const idOf = ({ file }: Shown): string => escaped(file.replace(/\.svg$/, ''));
const linkTo = (diagram: Shown, html = escaped(diagram.name)): string => `<a href="#${idOf(diagram)}">${html}</a>`;

/** Not by a locale, so that the page is the same on every machine. */
function sortedBy<Item>(items: Item[], textOf: (item: Item) => string): Item[] {
  const keyed = items.map((item) => ({ item, key: `${textOf(item).toLowerCase()}\0${textOf(item)}` }));
  return keyed.sort((one, other) => Number(one.key > other.key) - Number(one.key < other.key)).map(({ item }) => item);
}

function index(shown: Shown[], kind: Diagram['kind'], heading: string): string {
  const listed = shown.filter((diagram) => diagram.kind === kind);
  const items = sortedBy(listed, ({ name }) => name).map(
    (diagram) => `<li>${linkTo(diagram, breakable(diagram.name))}</li>\n`,
  );
  return items.length > 0 ? `<h2>${heading}</h2>\n<ul>\n${items.join('')}</ul>\n` : '';
}

/** A name that is too long for the index breaks between its words. */
function breakable(name: string): string {
  const words = name.length > LONGEST_UNBROKEN ? name.split(/(?<=\p{Ll})(?=\p{Lu})|(?<=_)/u) : [name];
  return words.map(escaped).join('<wbr>');
}

/** A keyword's box cannot show this, and its own diagram is left out. */
function caselessKeywords(omitted: Shown[]): string {
  const texts = omitted.flatMap(({ keyword }) =>
    keyword?.ignoresCase && /\p{L}/u.test(keyword.text) ? keyword.text : [],
  );
  if (texts.length === 0) return '';
  const list = escaped(sortedBy(texts, (text) => text).join(', '));
  return `<details><summary>${counted(texts.length, 'keyword')} may be written in any case</summary>${list}</details>\n`;
}

function sectionWriter(shown: Shown[]): (diagram: Shown) => string {
  const anchors = new Map(shown.map((one) => [one.file, `#${idOf(one)}`]));
  const bySymbol = new Map(shown.map((one) => [symbolOf(one), one]));
  const users = new Map<string, Shown[]>(shown.map(({ name }) => [name, []]));
  for (const user of sortedBy(shown, ({ name }) => name)) {
    for (const name of user.references) users.get(name)?.push(user);
  }

  return (diagram) => {
    const { name, file, svg, ebnf, description = '' } = diagram;
    const paragraphs = description.split(/\n\s*\n/).filter((text) => text.trim() !== '');
    const usedBy = (users.get(name) ?? []).map((user) => linkTo(user)).join(', ');
    return [
      `<section id="${idOf(diagram)}">\n`,
      `<div class="diagram">${inlineSvg(svg, (target) => anchors.get(target))}</div>\n`,
      ...paragraphs.map((text) => `<p>${escapedProse(text)}</p>\n`),
      ebnf ? `<pre>${productionHtml(ebnf, bySymbol)}</pre>\n` : '',
      `<p class="uses"><span>${usedBy && `Used by ${usedBy}`}</span> <a href="${escaped(file)}">${escaped(file)}</a></p>\n`,
      '</section>',
    ].join('');
  };
}

function productionHtml(ebnf: string, bySymbol: Map<string, Shown>): string {
  const [, head = '', expression = ebnf] = /^(\S+ ::= )(.*)/s.exec(ebnf) ?? [];
  const tokens = ebnfTokens(expression);
  const lines = [escaped(head)];
  // Alternatives of one symbol each read well enough as a paragraph.
  const hasSequence = tokens.some((token, at) => token === ' ' && tokens[at - 1] !== '|' && tokens[at + 1] !== '|');
  const breaks = ebnf.length > MOST_COLUMNS && hasSequence;
  let depth = 0;
  for (const token of tokens) {
    depth += Number(token === '(') - Number(token === ')');
    if (breaks && token === '|' && depth === 0) lines.push('    ');
    const target = bySymbol.get(token);
    const look = token.startsWith('/*') ? 'comment' : /^["'[#]/.test(token) && 'string';
    const html = look ? `<span class="${look}">${escaped(token)}</span>` : escaped(token);
    lines[lines.length - 1] += target ? linkTo(target, html) : html;
  }
  return lines.map((line) => `<span class="line">${line}</span>`).join('');
}
