import { type InputDialect, ParseError, parse, query, stringify, ValueError } from '../../src/index.js';
import { describePath } from '../../src/text/describe-path.js';
import { element } from './elements.js';

const MOST_ROWS = 200;
const LONGEST_VALUE = 200;

export interface MatchesView {
  status: Node | string;
  isError: boolean;
  rows: HTMLElement[];
}

export function matchesView(text: string, dialect: InputDialect, path: string): MatchesView {
  if (path.trim() === '') return { status: '', isError: false, rows: [] };
  try {
    const matches = query(parse(text, { dialect }), path);
    const rows = matches.slice(0, MOST_ROWS).map((match) => matchRow(describePath(match.path), match.value));
    const rest = matches.length > MOST_ROWS ? `, of which the first ${MOST_ROWS} are shown` : '';
    return { status: `${matches.length} ${matches.length === 1 ? 'match' : 'matches'}${rest}`, isError: false, rows };
  } catch (error) {
    if (error instanceof ParseError)
      return { status: 'Matches appear once the text is valid.', isError: false, rows: [] };
    if (error instanceof ValueError) return { status: pathError(error.message), isError: true, rows: [] };
    throw error;
  }
}

/** A long value is clipped, and is written whole when it is opened. */
function matchRow(path: string, value: unknown): HTMLElement {
  const place = element('span', 'rules', path);
  const text = stringify(value);
  if (text.length <= LONGEST_VALUE) return element('li', '', place, ` ${text}`);
  const summary = element('summary', '', place, element('span', 'clipped', ` ${text.slice(0, LONGEST_VALUE)}…`));
  const details = element('details', '', summary);
  const fill = (): void => details.append(element('pre', '', stringify(value, { indent: 2 })));
  details.addEventListener('toggle', fill, { once: true });
  return element('li', '', details);
}

/** The message ends in an excerpt and a caret. A hidden copy of the text before the caret places it, in any script. */
function pathError(message: string): Node | string {
  const [, problem, excerpt, indent] = /^(.*)\n(.*)\n( *)\^$/.exec(message) ?? [];
  if (problem === undefined) return message;
  const caret = [element('span', 'spacer', excerpt.slice(0, indent.length)), element('span', 'caret', '^')];
  return element('div', '', problem, element('pre', '', `${excerpt}\n`, ...caret));
}
