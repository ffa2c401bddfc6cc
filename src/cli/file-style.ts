// How a file was saved, so that its new text can be saved the same way.
import { Char, isLineBreak } from '../../grammar/characters.js';
import { utf8Pieces } from '../diagnose/lines.js';
import { Intake } from '../scan/intake.js';
import { PieceDecoder } from '../text/encoding.js';

export interface FileStyle {
  /** The byte-order mark, or no bytes. */
  mark: Uint8Array;
  /** Takes text whose lines end in LF. */
  encode(text: string): Uint8Array;
}

export async function detectStyle(chunks: AsyncIterable<Uint8Array>, label: string | undefined): Promise<FileStyle> {
  const intake = new Intake(label);
  const lineEnd = await firstLineEnd(utf8Pieces(chunks, intake));
  const encode = encoderFor(intake.encoding);
  return {
    mark: encode(intake.markLength > 0 ? '\ufeff' : ''),
    encode: (text) => encode(lineEnd === '\n' ? text : text.replaceAll('\n', lineEnd)),
  };
}

async function firstLineEnd(pieces: AsyncIterable<Uint8Array>): Promise<string> {
  let isAfterReturn = false;
  for await (const piece of pieces) {
    for (let index = 0; index < piece.length; index++) {
      const byte = piece[index];
      if (isAfterReturn) return byte === Char.LineFeed ? '\r\n' : '\r';
      if (!isLineBreak(byte)) continue;
      if (byte === Char.LineFeed) return '\n';
      isAfterReturn = true;
    }
  }
  return isAfterReturn ? '\r' : '\n';
}

function encoderFor(encoding: string): (text: string) => Uint8Array {
  if (encoding === 'utf-8') return (text) => Buffer.from(text);
  if (encoding === 'utf-16le') return (text) => Buffer.from(text, 'utf16le');
  if (encoding === 'utf-16be') return (text) => Buffer.from(text, 'utf16le').swap16();
  const table = codePage(encoding);
  // Output is ASCII outside its strings, so what the code page lacks can be an escape.
  const spell = (unit: string): string => table.get(unit) ?? `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return (text) => Buffer.from(text.replace(/[\u007f-\uffff]/g, spell), 'latin1');
}

const codePages = new Map<string, Map<string, string>>();

/** The bytes, as Latin-1, of each character that takes one or two. The platform only decodes, so this inverts that. */
function codePage(encoding: string): Map<string, string> {
  const known = codePages.get(encoding);
  if (known) return known;
  const table = new Map<string, string>();
  let decoder = new PieceDecoder(encoding);
  /** Says whether the bytes are only the start of a character. */
  const learn = (...bytes: number[]): boolean => {
    const text = decoder.decode(Uint8Array.from(bytes));
    const isUnfinished = text === '' && !decoder.failed;
    if (text === '' || decoder.failed) decoder = new PieceDecoder(encoding);
    else if (!table.has(text)) table.set(text, String.fromCharCode(...bytes));
    return isUnfinished;
  };
  for (let lead = 0x7f; lead <= 0xff; lead++) {
    if (learn(lead)) for (let trail = 0x40; trail <= 0xfe; trail++) learn(lead, trail);
  }
  codePages.set(encoding, table);
  return table;
}
