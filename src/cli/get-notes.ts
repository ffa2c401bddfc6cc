// What `get` says of a result that is right, and yet may not be what was meant.
import { parsePath } from '../query/path.js';
import type { Projection } from '../select/projection.js';
import { counted } from '../text/counted.js';
import { describePath } from '../text/describe-path.js';

export function whereNote(path: string, filters: string[]): string | undefined {
  const isWildcard = (selector: unknown): boolean => (selector as { kind?: string }).kind === 'wildcard';
  const star = path.lastIndexOf('[*]');
  if (star < 0 || !parsePath(path, 'stream').some(({ selectors }) => selectors.some(isWildcard))) return undefined;
  const filter = filters.length === 1 ? filters[0] : filters.map((each) => `(${each})`).join(' && ');
  const filtered = `${path.slice(0, star)}[?${filter}]${path.slice(star + '[*]'.length)}`;
  return `--where judges the whole document. To judge each element, leave it out and take the path ${filtered}`;
}

export function unseenNote(path: string, { unseen, tally }: Projection): string | undefined {
  if (unseen.length === 0) return undefined;
  const members = [...new Set(unseen.map((column) => describePath(column.path).replace(/^\$\.?/, '')))];
  const advice = tally.hasArray ? `. The matches are arrays: for their elements, take the path ${path}[*]` : '';
  return `no match has ${members.join(' or ')}${advice}`;
}

export function formulasNote(count: number): string | undefined {
  if (count === 0) return undefined;
  return `${counted(count, 'field')} that a spreadsheet would run got a leading ': --keep-formulas leaves them as they are`;
}
