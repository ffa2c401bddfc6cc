// Adds and removes items with their commas and white space. Removing an item that was added undoes the addition exactly.
import { scanLexeme, skipWhiteSpace } from '../syntax/lexemes.js';
import { Token } from '../syntax/states.js';
import type { TextEdit } from '../text/errors.js';
import type { Container, Item } from './outline.js';
import { commentsAfter, firstLineBreak, indentAt, isLineComment, isSpread } from './spacing.js';
import type { Style } from './style.js';

export interface Site {
  text: string;
  container: Container;
  /** Its parent has an item on each line, so `{}` opens up when it gets an item, and closes when it loses its last. */
  opensUp: boolean;
}

/** Gives the text of an item: spread over lines if it is given the indent of its first. */
type Spell = (margin: string | undefined) => string;

const insertion = (offset: number, text: string): TextEdit => ({ offset, length: 0, text });
const deletion = (start: number, end: number): TextEdit => ({ offset: start, length: end - start, text: '' });

export function appendItem(site: Site, style: Style, spell: Spell): TextEdit[] {
  const { text, container } = site;
  const last = container.items.at(-1);
  if (!last) return [firstItem(site, style, spell)];

  // A comment on the line of the last item is about that item, so the new one goes after it.
  let offset = last.comma === undefined ? last.end : last.comma + 1;
  let needsLine = false;
  for (const comment of commentsAfter(text, offset)) {
    if (firstLineBreak(text.slice(offset, comment.start))) break;
    offset = comment.end;
    needsLine = isLineComment(text, comment);
  }
  const margin = indentAt(text, last.start);
  let item = style.commaSpace + spell(undefined);
  if (needsLine || isSpread(text, container)) item = style.lineBreak + margin + spell(margin);
  if (last.comma !== undefined) return [insertion(offset, `${item},`)];
  return [insertion(last.end, `${offset === last.end ? spaceBeforeCommas(site) : ''},`), insertion(offset, item)];
}

/** Some people start each line with the comma. */
function spaceBeforeCommas({ text, container }: Site): string {
  const previous = container.items.at(-2);
  if (previous?.comma === undefined || isSpread(text, container)) return '';
  return skipWhiteSpace(text, previous.end) === previous.comma ? text.slice(previous.end, previous.comma) : '';
}

function firstItem({ text, container, opensUp }: Site, style: Style, spell: Spell): TextEdit {
  const offset = commentsAfter(text, container.start).at(-1)?.end ?? container.start;
  const space = text.slice(offset, container.end);
  const outer = indentAt(text, container.start);
  const margin = outer + style.indent;
  const hasComments = offset > container.start;
  const lineBreak = firstLineBreak(space);
  if (lineBreak) {
    // The blank line that this leaves is what tells `{\n}` from `{}` when the item is removed.
    const ending = opensUp && !hasComments ? lineBreak : '';
    return insertion(offset, lineBreak + margin + spell(margin) + ending);
  }
  if (hasComments || space !== '') return insertion(offset, ` ${spell(undefined)}`);
  if (!opensUp) return insertion(offset, spell(undefined));
  return insertion(offset, style.lineBreak + margin + spell(margin) + style.lineBreak + outer);
}

/** Neighbours that go, with no comment between them. `lead` is the end of the comma or the bracket before them. */
type Run = Pick<Item, 'start' | 'end' | 'comma'> & { lead: number; isLast: boolean };

export function removeItems(site: Site, doomed: Item[]): TextEdit[] {
  const { text, container } = site;
  const { items } = container;
  const goes = new Set(doomed);
  const runs: Run[] = [];
  for (const [index, item] of items.entries()) {
    if (!goes.has(item)) continue;
    const lead = index === 0 ? container.start : Number(items[index - 1].comma) + 1;
    const run = { ...item, lead, isLast: index === items.length - 1 };
    const previous = runs.at(-1);
    if (!previous || text.slice(previous.end, item.start).trim() !== ',') runs.push(run);
    else runs[runs.length - 1] = { ...run, start: previous.start, lead: previous.lead };
  }

  const lastKept = items.filter((item) => !goes.has(item)).at(-1);
  // There is no empty fragment.
  if (!lastKept && container.kind === 'fragment') return [{ ...deletion(runs[0].start, runs[0].end), text: '{}' }];
  const edits = runs.flatMap((run) => removeRun(site, run));
  if (lastKept?.comma !== undefined && items.at(-1)?.comma === undefined && goes.has(items[items.length - 1])) {
    edits.push(removeComma(text, lastKept.end, lastKept.comma));
  }
  return edits;
}

function removeComma(text: string, itemEnd: number, comma: number): TextEdit {
  return deletion(skipWhiteSpace(text, itemEnd) === comma ? itemEnd : comma, comma + 1);
}

function removeRun({ text, container, opensUp }: Site, run: Run): TextEdit[] {
  const { start, comma, isLast } = run;
  const end = comma === skipWhiteSpace(text, run.end) ? comma + 1 : run.end;
  const farComma = comma !== undefined && comma >= end ? [deletion(comma, comma + 1)] : [];
  const commentBefore = commentsAfter(text, run.lead).at(-1);
  const leadEnd = commentBefore?.end ?? run.lead;
  const before = text.slice(leadEnd, start);
  const next = scanLexeme(text, end);
  const after = text.slice(end, next.start);
  const startsLine = firstLineBreak(before) !== undefined;
  const endsLine = firstLineBreak(after) !== undefined;
  const isClosedNext = isLast && next.token !== Token.Comment;

  // What follows on the line takes the item's place, as does the second item of `[1,\n 2]`.
  const isReplacedByNext = !endsLine || (leadEnd === container.start && !startsLine && next.token !== Token.Comment);
  if (!isClosedNext && isReplacedByNext) return [deletion(start, next.start), ...farComma];
  // Without the line break, the comment would take in the closing bracket.
  const followsLineComment = isLineComment(text, commentBefore);
  if (followsLineComment && !endsLine) return [deletion(start, end)];
  if (isClosedNext && opensUp && leadEnd === container.start && startsLine && endsLine) {
    const rest = after.replace(/^(?:\r\n?|\n)/, '');
    return [deletion(leadEnd, firstLineBreak(rest) ? next.start - rest.length : next.start)];
  }
  // A blank line above the item stays if it will part two others.
  const ownSpace = isClosedNext || !startsLine ? before : lastLineOf(before);
  const spacesAfter = followsLineComment ? after.search(/[\r\n]/) : 0;
  return [deletion(start - ownSpace.length, end + spacesAfter), ...farComma];
}

/** From the last line break on. */
function lastLineOf(space: string): string {
  const index = Math.max(space.lastIndexOf('\n'), space.lastIndexOf('\r'));
  return space.slice(space.startsWith('\r\n', index - 1) ? Math.max(index - 1, 0) : index);
}
