// Where a record ends when its syntax cannot tell, because it has a mistake.
import { Char, isLineBreak, isWhiteSpace } from '../../grammar/characters.js';
import type { DocumentSettings } from '../diagnose/settings.js';
import { diagnoseRecords } from './diagnose-records.js';
import { type LineBuffer, opensRecord, type Waiting } from './line-buffer.js';

/**
 * A bad record ends with its first line. If that line leaves something open, the record also takes the lines that follow
 * while they are indented further or start with a closing bracket, as the rest of a pretty-printed record does.
 *
 * A record that grows past `maxLength` is reported without its text, so the buffer's `start` moves on and lets it go.
 */
export function* badRecordEnd(lines: LineBuffer, settings: DocumentSettings): Waiting<number> {
  const { start } = lines;
  const lastHeld = start + settings.maxLength;
  const zerosEnd = yield* runEnd(lines, start, lastHeld, (from) => findZerosEnd(lines, from));
  if (zerosEnd > start && opensRecord(lines.byteAt(zerosEnd))) return zerosEnd;

  let end = yield* lineEnd(lines, zerosEnd, lastHeld);
  if (end > lastHeld || !leavesOpen(lines, end, settings)) return withLineBreak(lines, end);
  let indent = 0;
  for (let offset = end; offset < lines.end || (yield* lines.reach(offset)); offset++) {
    const byte = lines.byteAt(offset);
    if (isWhiteSpace(byte)) indent = isLineBreak(byte) ? 0 : indent + 1;
    else if (lines.endsLine(byte)) break;
    else if (indent > lines.indent || byte === Char.RightBrace || byte === Char.RightBracket) {
      end = yield* lineEnd(lines, offset, lastHeld);
      offset = end - 1;
    } else break;
    if (offset - end > settings.maxLength) break;
  }
  return withLineBreak(lines, end);
}

function leavesOpen(lines: LineBuffer, end: number, settings: DocumentSettings): boolean {
  const { text } = lines.textUntil(withLineBreak(lines, end));
  let isOpen = false;
  for (const { diagnostics } of diagnoseRecords(text, lines.origin(), settings)) {
    isOpen = diagnostics.some(({ code }) => code === 'unexpected-end');
  }
  return isOpen;
}

function withLineBreak(lines: LineBuffer, end: number): number {
  return isLineBreak(lines.byteAt(end)) ? end + 1 : end;
}

function lineEnd(lines: LineBuffer, from: number, lastHeld: number): Waiting<number> {
  return runEnd(lines, from, lastHeld, (offset) => lines.findLineEnd(offset));
}

/** A crash, or a log that was emptied while it was being written to, leaves zeros before the next whole record. */
function findZerosEnd(lines: LineBuffer, from: number): number {
  let end = from;
  while (end < lines.end && lines.byteAt(end) === Char.Nul) end++;
  return end;
}

/** Reads on while `findEnd` finds no end in what has arrived. */
function* runEnd(
  lines: LineBuffer,
  from: number,
  lastHeld: number,
  findEnd: (from: number) => number,
): Waiting<number> {
  for (let end = findEnd(from); ; end = findEnd(end)) {
    if (end > lastHeld) lines.start = end;
    if (end < lines.end || !(yield* lines.reach(end))) return end;
  }
}
