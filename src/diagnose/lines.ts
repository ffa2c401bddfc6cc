import { Char, isLineBreak } from '../../grammar/characters.js';
import type { Intake } from '../scan/intake.js';
import { decodeUtf8, validEnd } from '../scan/utf8.js';

export interface Line {
  /** With its line break. It stops at a fault. */
  text: string;
  fault?: 'invalid-bytes' | 'too-long';
  /** UTF-16 units in the whole line. */
  length: number;
}

/** Chunks in any encoding as pieces of UTF-8. */
export async function* utf8Pieces(chunks: AsyncIterable<Uint8Array>, intake: Intake): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    intake.push(chunk);
    for (let piece = intake.take(); piece; piece = intake.take()) yield piece;
    if (intake.hasFailed) return;
  }
  intake.finish();
  for (let piece = intake.take(); piece; piece = intake.take()) yield piece;
}

/** The lines that each piece completes. LF, CRLF and CR each end one. */
export async function* linesOf(pieces: AsyncIterable<Uint8Array>, longest: number): AsyncGenerator<Line[]> {
  let held: Uint8Array[] = [];
  let heldLength = 0;
  let isAfterReturn = false;
  const finish = (last: Uint8Array): Line => {
    const length = heldLength + last.length;
    let line: Line = { text: '', fault: 'too-long', length };
    if (length <= longest) line = decodeLine(held.length === 0 ? last : Buffer.concat([...held, last]));
    held = [];
    heldLength = 0;
    return line;
  };

  for await (const piece of pieces) {
    const lines: Line[] = [];
    let start = 0;
    for (let index = 0; index < piece.length; index++) {
      const byte = piece[index];
      if (!isAfterReturn && !isLineBreak(byte)) continue;
      if (byte === Char.LineFeed || isAfterReturn) {
        const end = byte === Char.LineFeed ? index + 1 : index;
        lines.push(finish(piece.subarray(start, end)));
        start = end;
      }
      isAfterReturn = byte === Char.CarriageReturn;
    }
    if (heldLength <= longest && start < piece.length) held.push(Uint8Array.from(piece.subarray(start)));
    heldLength += piece.length - start;
    yield lines;
  }
  if (held.length > 0) yield [finish(new Uint8Array())];
}

function decodeLine(bytes: Uint8Array): Line {
  try {
    const text = decodeUtf8(bytes, 0, bytes.length, false);
    return { text, length: text.length };
  } catch {
    const text = decodeUtf8(bytes, 0, validEnd(bytes, 0, bytes.length, false), false);
    return { text, fault: 'invalid-bytes', length: new TextDecoder().decode(bytes).length };
  }
}
