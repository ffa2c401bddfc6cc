// The legacy encodings, as the WHATWG Encoding Standard reads them. Node's tables differ from it: they lack most of
// windows-949, and read some invalid bytes as control or private characters. So each character is looked up on its own.
import { Char } from '../../grammar/characters.js';
import { Units } from './units.js';

/** The bytes of one character as a number, first byte highest: 0xb0a1 for B0 A1. */
export type Code = number;

/** The platform's reading of a code, or `undefined` if it has none. */
type Lookup = (code: Code) => string | undefined;

interface Rules {
  /** Whether a character that starts with these bytes has more. */
  isUnfinished(code: Code): boolean;
  /** The right reading, given the platform's. */
  read(code: Code, lookup: Lookup): string | undefined;
}

const BATCH = 1 << 12;
const PRIVATE_USE = /[\ue000-\uf8ff]/;

const isBetween = (code: Code, first: Code, last: Code): boolean => code >= first && code <= last;
const isLead = (code: Code): boolean => isBetween(code, 0x81, 0xfe);
const unlessPrivate = (text: string | undefined) => (text !== undefined && PRIVATE_USE.test(text) ? undefined : text);

const PLAIN: Rules = { isUnfinished: () => false, read: (code, lookup) => lookup(code) };

const CHINESE: Rules = {
  ...PLAIN,
  // A digit as the second byte starts a character of four bytes.
  isUnfinished: (code) =>
    isLead(code) || (isLead(code >>> 8) && isBetween(code & 0xff, 0x30, 0x39)) || isLead(code >>> 16),
};

const RULES: Record<string, Rules> = {
  gbk: CHINESE,
  gb18030: CHINESE,
  shift_jis: { ...PLAIN, isUnfinished: (code) => isBetween(code, 0x81, 0x9f) || isBetween(code, 0xe0, 0xfc) },
  // Node reads Hong Kong's characters as private ones. It has no table for them, so they are refused.
  big5: {
    isUnfinished: isLead,
    read: (code, lookup) => (code === 0x80 ? undefined : code === 0xf9fe ? '\uffed' : unlessPrivate(lookup(code))),
  },
  'euc-jp': {
    isUnfinished: (code) => code === 0x8e || code === 0x8f || isBetween(code, 0xa1, 0xfe) || code >> 8 === 0x8f,
    read: (code, lookup) =>
      code <= 0xff || isBetween(code, 0x8ee0, 0x8eff) || code >= 0x8ff300 ? undefined : lookup(code),
  },
  'euc-kr': {
    isUnfinished: isLead,
    read: (code, lookup) => (isKoreanExtension(code) ? koreanExtension(lookup).get(code) : unlessPrivate(lookup(code))),
  },
  'koi8-u': { ...PLAIN, read: (code, lookup) => (code === 0xae ? 'ў' : code === 0xbe ? 'Ў' : lookup(code)) },
  'windows-874': { ...PLAIN, read: (code, lookup) => unlessPrivate(lookup(code)) },
  'windows-1253': { ...PLAIN, read: (code, lookup) => (code === 0xaa ? undefined : lookup(code)) },
  'windows-1255': { ...PLAIN, read: (code, lookup) => (code === 0xca ? '\u05ba' : lookup(code)) },
};

/** Whether a code lies outside the square that EUC-KR had before windows-949 extended it. */
export function isKoreanExtension(code: Code): boolean {
  return code >> 8 < 0xa1 || (code & 0xff) < 0xa1 || code === 0xa2e6 || code === 0xa2e7;
}

let extension: Map<Code, string> | undefined;

/** windows-949 adds € and ®, and gives the syllables that EUC-KR lacks, in order, to the free codes from 81 41 on. */
function koreanExtension(lookup: Lookup): Map<Code, string> {
  if (extension) return extension;
  const present = new Set<string | undefined>();
  for (let code = 0xb0a1; code <= 0xc8fe; code++) if (!isKoreanExtension(code)) present.add(lookup(code));
  const isFree = (code: Code): boolean => {
    const trail = code & 0xff;
    return isKoreanExtension(code) && (isBetween(trail | 0x20, 0x61, 0x7a) || isLead(trail));
  };
  extension = new Map<Code, string>().set(0xa2e6, '€').set(0xa2e7, '®');
  for (let unit = 0xac00, code = 0x8141; unit <= 0xd7a3; unit++) {
    const syllable = String.fromCharCode(unit);
    if (present.has(syllable)) continue;
    while (!isFree(code) || extension.has(code)) code++;
    extension.set(code, syllable);
  }
  return extension;
}

export function bytesOf(code: Code): number[] {
  return code <= 0xff ? [code] : [...bytesOf(code >>> 8), code & 0xff];
}

/** Whether ASCII is itself in this encoding, and every other character has bytes that do not depend on what precedes. */
export function isCodePage(name: string): boolean {
  return !name.startsWith('utf-') && name !== 'iso-2022-jp';
}

/** Decodes piece by piece, and on invalid bytes gives the text up to them and sets `failed`. */
export class CodePageDecoder {
  failed = false;
  /** Each character outside ASCII that has been decoded. */
  readonly characters = new Map<Code, string>();
  readonly #rules: Rules;
  readonly #label: string;
  #platform: InstanceType<typeof TextDecoder> | undefined;
  /** The bytes so far of a character that a piece ended in. */
  #pending: Code = 0;
  readonly #units = new Units(BATCH + 2);

  constructor(name: string) {
    this.#rules = RULES[name] ?? PLAIN;
    // The standard reads gbk as its superset, and Node 20 does not.
    this.#label = name === 'gbk' ? 'gb18030' : name;
  }

  isUnfinished(code: Code): boolean {
    return this.#rules.isUnfinished(code);
  }

  /** The character of a finished code outside ASCII, or `undefined` if it is invalid. */
  read(code: Code): string | undefined {
    return this.#rules.read(code, this.#lookup);
  }

  decode(bytes: Uint8Array): string {
    const { codes } = this.#units;
    let text = '';
    let length = 0;
    for (let index = 0; index < bytes.length && !this.failed; index++) {
      if (bytes[index] < Char.FirstNonAscii && this.#pending === 0) codes[length++] = bytes[index];
      else {
        const character = this.#take(bytes[index]);
        for (let unit = 0; unit < character.length; unit++) codes[length++] = character.charCodeAt(unit);
      }
      if (length < BATCH) continue;
      text += this.#units.text(length);
      length = 0;
    }
    return text + this.#units.text(length);
  }

  /** Fails if the input ends inside a character. */
  finish(): void {
    this.failed ||= this.#pending !== 0;
  }

  /** The character that this byte finishes, if it finishes one. */
  #take(byte: number): string {
    const code = this.#pending * 0x100 + byte;
    this.#pending = this.isUnfinished(code) ? code : 0;
    if (this.#pending !== 0) return '';
    let character = this.characters.get(code);
    if (character !== undefined) return character;
    character = this.read(code);
    if (character === undefined) this.failed = true;
    else this.characters.set(code, character);
    return character ?? '';
  }

  // Streaming avoids a shortcut in Node 20 that reads windows-1252 as Latin-1, and so garbles `€`.
  readonly #lookup: Lookup = (code) => {
    this.#platform ??= new TextDecoder(this.#label, { fatal: true, ignoreBOM: true });
    try {
      return this.#platform.decode(Uint8Array.from(bytesOf(code)), { stream: true }) + this.#platform.decode();
    } catch {
      this.#platform = undefined;
      return undefined;
    }
  };
}
