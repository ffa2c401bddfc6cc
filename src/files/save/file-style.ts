// How a file was saved, so that its new text can be saved the same way.
import { Char, isLineBreak } from '../../../grammar/characters.js';
import { ChunkDecoder } from '../../bytes/chunk-decoder.js';
import { utf8Pieces } from '../../records/line-buffer.js';
import { bytesOf, type Code, CodePageDecoder, isCodePage, isKoreanExtension } from '../../text/code-pages.js';

/** Reads a file from its start, each time that it is called. */
type Chunks = () => AsyncIterable<Uint8Array>;

export interface FileStyle {
  /** The byte-order mark, or no bytes. */
  mark: Uint8Array;
  /** The first one in the file. */
  lineEnd: string;
  /** Takes a string, or whole characters of UTF-8. */
  encode(text: string | Uint8Array): Uint8Array;
  /** Why `encode` would not give each character of the file the bytes that it has now. */
  obstacle?: string;
}

/** The bytes, as Latin-1, of characters outside ASCII. */
type Spellings = Map<string, string>;

const NON_ASCII = /[^\0-\x7f]/gu;

export async function detectStyle(chunks: Chunks, label: string | undefined): Promise<FileStyle> {
  const decoder = new ChunkDecoder(label);
  const lineEnd = await firstLineEnd(utf8Pieces(chunks(), decoder));
  const encoder = await encoderFor(decoder.encoding, chunks);
  return { ...encoder, lineEnd, mark: encoder.encode(decoder.markLength > 0 ? '\ufeff' : '') };
}

export function asString(text: string | Uint8Array): string {
  return typeof text === 'string' ? text : Buffer.from(text.buffer, text.byteOffset, text.length).toString();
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

async function encoderFor(encoding: string, chunks: Chunks): Promise<Pick<FileStyle, 'encode' | 'obstacle'>> {
  if (encoding === 'utf-8') return { encode: (text) => (typeof text === 'string' ? Buffer.from(text) : text) };
  if (encoding === 'utf-16le') return { encode: (text) => Buffer.from(asString(text), 'utf16le') };
  if (encoding === 'utf-16be') return { encode: (text) => Buffer.from(asString(text), 'utf16le').swap16() };
  const { spellings, obstacle } = isCodePage(encoding) ? await spellingsIn(chunks, encoding) : await asciiOnly(chunks);
  // A character that is new to the file is in a string, so what the code page lacks can be an escape.
  const spell = (character: string): string =>
    spellings.get(character) ?? usualSpellings(encoding).get(character) ?? escaped(character);
  return { encode: (text) => Buffer.from(asString(text).replace(NON_ASCII, spell), 'latin1'), obstacle };
}

function escaped(character: string): string {
  return character.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function asLatin1(code: Code): string {
  return String.fromCharCode(...bytesOf(code));
}

/** Some characters have two codes, as € has 80 and A2 E3 in gb18030. The file shows which one its readers know. */
async function spellingsIn(chunks: Chunks, encoding: string): Promise<{ spellings: Spellings; obstacle?: string }> {
  const decoder = new CodePageDecoder(encoding);
  for await (const chunk of chunks()) decoder.decode(chunk);
  const spellings: Spellings = new Map();
  let obstacle: string | undefined;
  for (const [code, character] of decoder.characters) {
    if (spellings.has(character))
      obstacle = `it has two different ${encoding} codes for ${character}, and one would be lost`;
    spellings.set(character, asLatin1(code));
  }
  return { spellings, obstacle };
}

/** For ISO-2022-JP, which shifts out of ASCII with an escape character. */
async function asciiOnly(chunks: Chunks): Promise<{ spellings: Spellings; obstacle?: string }> {
  const spellings: Spellings = new Map();
  for await (const chunk of chunks()) {
    if (chunk.includes(0x1b)) return { spellings, obstacle: 'iso-2022-jp can be read, but not written' };
  }
  return { spellings };
}

const codePages = new Map<string, Spellings>();

/** The characters that every reader of an encoding knows by one code, of one or two bytes. */
function usualSpellings(encoding: string): Spellings {
  const known = codePages.get(encoding);
  if (known || !isCodePage(encoding)) return known ?? new Map();
  const decoder = new CodePageDecoder(encoding);
  const codes: Code[] = [];
  for (let lead = Char.FirstNonAscii; lead <= 0xff; lead++) {
    if (!decoder.isUnfinished(lead)) codes.push(lead);
    else for (let trail = 0x40; trail <= 0xfe; trail++) codes.push((lead << 8) | trail);
  }
  const spellings: Spellings = new Map();
  for (const code of codes) {
    const character = encoding === 'euc-kr' && isKoreanExtension(code) ? undefined : decoder.read(code);
    if (character) spellings.set(character, spellings.has(character) ? escaped(character) : asLatin1(code));
  }
  codePages.set(encoding, spellings);
  return spellings;
}
