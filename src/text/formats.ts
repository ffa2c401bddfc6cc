// Recognises the things that people hand over in place of a document.

/** The most of an input that a signature covers. Tar's is the one that lies far in. */
export const FORMAT_LENGTH = 265;

const UNPACK = 'unpack it first';
const DECOMPRESS = 'decompress it first';
const WRONG_FILE = 'check that it is the right file';

/**
 * No valid text starts like any of these. They match bytes read as Latin-1, and bytes that someone decoded as UTF-8,
 * where each that is not valid became U+FFFD. Those with control characters are strings, for the linter's sake.
 */
const FORMATS: [signature: string, name: string, advice: string][] = [
  ['\x1f[\x8b\ufffd]', 'compressed with gzip', DECOMPRESS],
  ['\\([\xb5\ufffd]/[\xfd\ufffd]', 'compressed with zstd', DECOMPRESS],
  ['[\xfd\ufffd]7zXZ\0', 'compressed with xz', DECOMPRESS],
  ['BZh\\d1AY&SY', 'compressed with bzip2', DECOMPRESS],
  ['PK(?:\x03\x04|\x05\x06)', 'a zip archive (as an .xlsx or .docx file is)', UNPACK],
  ['7z[\xbc\ufffd][\xaf\ufffd]\x27\x1c', 'a 7z archive', UNPACK],
  ['Rar!\x1a', 'a RAR archive', UNPACK],
  ['[^]{100}[0-7 ]{7}\0[^]{149}ustar[\0 ]', 'a tar archive', UNPACK],
  ['%PDF', 'a PDF file', WRONG_FILE],
  ['[\x89\ufffd]PNG\r\n\x1a', 'a PNG image', WRONG_FILE],
  ['\xff\xd8\xff|\ufffd{4}\0\x10JFIF', 'a JPEG image', WRONG_FILE],
  ['GIF8[79]a[^]{0,7}[\0-\x08]', 'a GIF image', WRONG_FILE],
  ['RIFF[^]{0,3}[\0-\x08][^]{0,3}WEBP', 'a WebP image', WRONG_FILE],
  ['SQLite format 3\0', 'an SQLite database', WRONG_FILE],
  ['PAR1\x15', 'a Parquet file', WRONG_FILE],
  ['\x7fELF', 'a program', WRONG_FILE],
  ['\\{\\\\rtf1', 'rich text (RTF)', 'save it as plain text'],
  ['version https://git-lfs', 'a Git LFS pointer', 'fetch the file with git lfs pull'],
  [
    '<(?:!(?:DOCTYPE|doctype) |html|HTML|head|body)',
    'HTML, perhaps the error page of a server',
    'check where it came from',
  ],
  ['<(?:\\?xml|svg)', 'XML', 'convert it first'],
];

let signatures: RegExp[] | undefined;

/** What to say of an input that starts like this, if it is in some other format. */
export function explainFormat(start: string): string | undefined {
  signatures ??= FORMATS.map(([signature]) => new RegExp(`^(?:${signature})`));
  const format = FORMATS[signatures.findIndex((signature) => signature.test(start))];
  return format && `The input is ${format[1]}, not JSON or Struple text: ${format[2]}`;
}

/** The same for bytes that are no text. Text, such as HTML, is left to the diagnosis, which knows its place. */
export function explainBytes(bytes: Uint8Array): string | undefined {
  // Nearly every document starts in one of these ways, and then pays nothing.
  if (bytes[0] === 0x7b || bytes[0] === 0x5b || bytes[0] === 0x22 || bytes[0] === 0x3c) return undefined;
  const start = String.fromCharCode(...bytes.subarray(0, FORMAT_LENGTH));
  return /[^\t\r\n -~]/.test(start) ? explainFormat(start) : undefined;
}
