import { type InputDialect, ParseError, parse, query, stringify, ValueError } from '../../src/index.js';
import { describePath } from '../../src/text/describe-path.js';
import { element } from './elements.js';

const MOST_ROWS = 200;
const LONGEST_VALUE = 200;

export interface MatchesView {
  status: string;
  isError: boolean;
  rows: HTMLElement[];
}

export function matchesView(text: string, dialect: InputDialect, path: string): MatchesView {
  if (path.trim() === '') return { status: '', isError: false, rows: [] };
  try {
    const matches = query(parse(text, { dialect }), path);
    const rows = matches.slice(0, MOST_ROWS).map((match) => {
      const value = stringify(match.value);
      const shown = value.length > LONGEST_VALUE ? `${value.slice(0, LONGEST_VALUE)}…` : value;
      return element('li', '', element('span', 'rules', describePath(match.path)), ` ${shown}`);
    });
    const rest = matches.length > MOST_ROWS ? `, of which the first ${MOST_ROWS} are shown` : '';
    return { status: `${matches.length} ${matches.length === 1 ? 'match' : 'matches'}${rest}`, isError: false, rows };
  } catch (error) {
    if (error instanceof ParseError)
      return { status: 'Matches appear once the text is valid.', isError: false, rows: [] };
    if (error instanceof ValueError) return { status: error.message, isError: true, rows: [] };
    throw error;
  }
}
