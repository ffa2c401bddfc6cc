// Adds and removes items with their commas and white space. Removing an item that was added undoes the addition exactly.
import { scanLexeme, skipWhiteSpace } from '../syntax/lexemes.js';
import { Token } from '../syntax/states.js';
import type { TextEdit } from '../text/errors.js';
import type { Container, Item } from './outline.js';
import { commentsAfter, firstLineBreak, indentAt, isLineComment, spaceBefore, startsLine } from './spacing.js';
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
  const last = container.last;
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
  if (needsLine || container.isSpread) item = style.lineBreak + margin + spell(margin);
  if (last.comma !== undefined) return [insertion(offset, `${item},`)];
  return [insertion(last.end, `${offset === last.end ? spaceBeforeCommas(site) : ''},`), insertion(offset, item)];
}

/** Puts an item before the one that the path names, and before the comments that lead that one. */
export function insertItem({ text, container }: Site, style: Style, spell: Spell): TextEdit[] {
  const [{ lead, start }] = container.matches;
  const lineBreak = text.slice(lead, start).search(/[\r\n]/);
  const offset = commentsAfter(text, lead).find((comment) => comment.start > lead + lineBreak)?.start ?? start;
  if (!startsLine(text, offset)) return [insertion(offset, `${spell(undefined)},${style.commaSpace}`)];
  const margin = indentAt(text, offset);
  return [insertion(offset, `${spell(margin)},${style.lineBreak}${margin}`)];
}

/** Some people start each line with the comma. */
function spaceBeforeCommas({ text, container }: Site): string {
  const previous = container.beforeLast;
  if (previous?.comma === undefined || container.isSpread) return '';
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

/** Neighbours that go, with no comment between them. */
type Run = Pick<Item, 'start' | 'end' | 'comma' | 'lead'> & { isLast: boolean };

/** Removes the items that the path names. */
export function removeItems(site: Site): TextEdit[] {
  const { text, container } = site;
  const { matches, last, lastOther: lastKept } = container;
  const runs: Run[] = [];
  for (const item of matches) {
    const run = { ...item, isLast: item === last };
    const previous = runs.at(-1);
    if (!previous || text.slice(previous.end, item.start).trim() !== ',') runs.push(run);
    else runs[runs.length - 1] = { ...run, start: previous.start, lead: previous.lead };
  }

  // There is no empty fragment.
  if (!lastKept && container.kind === 'fragment') return [{ ...deletion(runs[0].start, runs[0].end), text: '{}' }];
  const edits = runs.flatMap((run) => removeRun(site, run));
  if (lastKept?.comma !== undefined && lastKept !== last && last?.comma === undefined) {
    edits.push(removeComma(text, lastKept.end, lastKept.comma));
  }
  return edits;
}

function removeComma(text: string, itemEnd: number, comma: number): TextEdit {
  return deletion(skipWhiteSpace(text, itemEnd) === comma ? itemEnd : comma, comma + 1);
}

function removeRun({ text, container, opensUp }: Site, run: Run): TextEdit[] {
  const { start, comma, isLast } = run;
  const end = withLineEnd(text, run, comma === skipWhiteSpace(text, run.end) ? comma + 1 : run.end);
  const farComma = comma !== undefined && comma >= end ? [deletion(comma, comma + 1)] : [];
  const commentBefore = commentsAfter(text, run.lead).at(-1);
  const leadEnd = commentBefore?.end ?? run.lead;
  const before = text.slice(leadEnd, start);
  const next = scanLexeme(text, end);
  const after = text.slice(end, next.start);
  const isFirstOnLine = firstLineBreak(before) !== undefined;
  const endsLine = firstLineBreak(after) !== undefined;
  const isClosedNext = isLast && next.token !== Token.Comment;

  // Where each line starts with a comma, the whole line goes.
  if (farComma.length > 0 && endsLine && !commentBefore && !isFirstOnLine && hasLeadingComma(text, run)) {
    return [deletion(run.lead - 1 - lastLineOf(spaceBefore(text, run.lead - 1)).length, end)];
  }
  // What follows on the line takes the item's place, as does the second item of `[1,\n 2]`.
  const isReplacedByNext = !endsLine || (leadEnd === container.start && !isFirstOnLine && next.token !== Token.Comment);
  if (!isClosedNext && isReplacedByNext) return [deletion(start, next.start), ...farComma];
  // Without the line break, the comment would take in the closing bracket.
  const followsLineComment = isLineComment(text, commentBefore);
  if (followsLineComment && !endsLine) return [deletion(start, end)];
  if (isClosedNext && opensUp && leadEnd === container.start && isFirstOnLine && endsLine) {
    const rest = after.replace(/^(?:\r\n?|\n)/, '');
    return [deletion(leadEnd, firstLineBreak(rest) ? next.start - rest.length : next.start)];
  }
  // A blank line above the item stays if it will part two others.
  const ownSpace = isClosedNext || !isFirstOnLine ? before : lastLineOf(before);
  const spacesAfter = followsLineComment ? after.search(/[\r\n]/) : 0;
  return [deletion(start - ownSpace.length, end + spacesAfter), ...farComma];
}

function hasLeadingComma(text: string, { lead }: Run): boolean {
  return text[lead - 1] === ',' && startsLine(text, lead - 1);
}

/** Stretches the end of a run over the comments that end its line, unless it shares that line with an earlier item. */
function withLineEnd(text: string, { lead, start }: Run, end: number): number {
  if (text[lead - 1] === ',' && !firstLineBreak(text.slice(lead, start)) && !startsLine(text, lead - 1)) return end;
  let from = end;
  for (
    let next = scanLexeme(text, from);
    !firstLineBreak(text.slice(from, next.start));
    next = scanLexeme(text, from)
  ) {
    if (next.token !== Token.Comment) return end;
    from = next.end;
  }
  return from;
}

/** From the last line break on. */
function lastLineOf(space: string): string {
  const index = Math.max(space.lastIndexOf('\n'), space.lastIndexOf('\r'));
  return space.slice(space.startsWith('\r\n', index - 1) ? Math.max(index - 1, 0) : index);
}
