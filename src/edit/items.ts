// Adds and removes items with their commas and white space. Removing an item that was added undoes the addition exactly.
import { isLineBreak } from '../../grammar/characters.js';
import { inTextOrder } from '../diagnose/edits.js';
import { scanLexeme, skipWhiteSpace } from '../syntax/lexemes.js';
import { Token } from '../syntax/states.js';
import type { TextEdit } from '../text/errors.js';
import type { Container, Item, Span } from './outline.js';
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
  const edits: TextEdit[] = [];
  // Each run takes one comma with it: its own, or else the nearest before it that no other run has taken.
  let taken: number | undefined;
  let spare: number | undefined;
  for (const run of runs) {
    const isLeadFree = text[run.lead - 1] === ',' && run.lead - 1 !== taken;
    if (isLeadFree) spare = run.lead - 1;
    const line = isLeadFree ? commaFirstLine(text, run) : undefined;
    taken = line ? spare : (run.comma ?? spare);
    edits.push(line ?? removeRun(site, run));
    if (taken === undefined) continue;
    edits.push(
      lastKept?.comma === taken && run.comma === undefined
        ? removeComma(text, lastKept.end, taken)
        : deletion(taken, taken + 1),
    );
  }
  return keepingCommentsEnded(site, united(edits));
}

/** Neighbouring runs may both claim the white space between them. */
function united(deletions: TextEdit[]): Span[] {
  const spans: Span[] = [];
  for (const { offset, length } of deletions.sort(inTextOrder)) {
    const last = spans.at(-1);
    if (last && offset <= last.end) last.end = Math.max(last.end, offset + length);
    else spans.push({ start: offset, end: offset + length });
  }
  return spans;
}

/** Deletes the spans, but leaves a line break after each `//` comment, which would else take in what follows. */
function keepingCommentsEnded({ text, container }: Site, spans: Span[]): TextEdit[] {
  let lexeme = scanLexeme(text, container.start);
  return spans.map(({ start, end }) => {
    if (!isLineBreak(text.charCodeAt(start)) || isLineBreak(text.charCodeAt(end))) return deletion(start, end);
    while (lexeme.end < start) lexeme = scanLexeme(text, lexeme.end);
    if (lexeme.end !== start || !isLineComment(text, lexeme)) return deletion(start, end);
    const spaces = text.slice(end, skipWhiteSpace(text, end)).search(/[\r\n]/);
    return spaces >= 0 ? deletion(start, end + spaces) : deletion(Math.min(skipWhiteSpace(text, start), end), end);
  });
}

function removeComma(text: string, itemEnd: number, comma: number): TextEdit {
  return deletion(skipWhiteSpace(text, itemEnd) === comma ? itemEnd : comma, comma + 1);
}

/** Where each line starts with a comma, the whole line goes. */
function commaFirstLine(text: string, run: Run): TextEdit | undefined {
  const { lead, start, comma } = run;
  if (!startsLine(text, lead - 1) || !/^[ \t]*$/.test(text.slice(lead, start))) return undefined;
  const end = endOfRun(text, run);
  if ((comma ?? end) < end || !firstLineBreak(text.slice(end, skipWhiteSpace(text, end)))) return undefined;
  return deletion(lead - 1 - lastLineOf(spaceBefore(text, lead - 1)).length, end);
}

function removeRun({ text, container, opensUp }: Site, run: Run): TextEdit {
  const { start, isLast } = run;
  const end = endOfRun(text, run);
  const leadEnd = commentsAfter(text, run.lead).at(-1)?.end ?? run.lead;
  const before = text.slice(leadEnd, start);
  const next = scanLexeme(text, end);
  const after = text.slice(end, next.start);
  const isFirstOnLine = firstLineBreak(before) !== undefined;
  const endsLine = firstLineBreak(after) !== undefined;
  const isClosedNext = isLast && next.token !== Token.Comment;

  // What follows on the line takes the item's place, as does the second item of `[1,\n 2]`.
  const isReplacedByNext = !endsLine || (leadEnd === container.start && !isFirstOnLine && next.token !== Token.Comment);
  if (!isClosedNext && isReplacedByNext) return deletion(start, next.start);
  if (isClosedNext && opensUp && leadEnd === container.start && isFirstOnLine && endsLine) {
    const rest = after.replace(/^(?:\r\n?|\n)/, '');
    return deletion(leadEnd, firstLineBreak(rest) ? next.start - rest.length : next.start);
  }
  // A blank line above the item stays if it will part two others.
  const ownSpace = isClosedNext || !isFirstOnLine ? before : lastLineOf(before);
  return deletion(start - ownSpace.length, end);
}

/** With its comma, unless a comment comes first. */
function endOfRun(text: string, run: Run): number {
  return withLineEnd(text, run, run.comma === skipWhiteSpace(text, run.end) ? run.comma + 1 : run.end);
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
