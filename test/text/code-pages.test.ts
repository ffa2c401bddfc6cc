import { expect, test } from 'vitest';
import { parse, parseTrusted, selectSync } from '../../src/index.js';

const quoted = (hex) => Buffer.from(`22${hex}22`, 'hex');
const READERS = [
  parse,
  parseTrusted,
  (bytes, options) =>
    [
      ...selectSync(
        Array.from(bytes, (byte) => Uint8Array.of(byte)),
        '$',
        options,
      ),
    ][0].value,
];

test.each([
  ['windows-949', '8c63', '똠'],
  ['windows-949', '8141c652', '갂힣'],
  ['euc-kr', 'b0a1a2e6', '가€'],
  ['euc-jp', 'a4a28eb18fb0a1', 'あｱ丂'],
  ['shift_jis', '955cb1', '表ｱ'],
  ['big5', 'a451a2cc', '十十'],
  ['gb18030', '80a2e39439fc36', '€€😀'],
  ['gbk', '81308436', '¥'],
  ['windows-1252', '80', '€'],
  ['windows-1255', 'ca', '\u05ba'],
])('%s reads %s as %s', (encoding, hex, text) => {
  for (const read of READERS) expect(read(quoted(hex), { encoding })).toBe(text);
});

test.each([
  ['euc-kr', '80'],
  ['euc-kr', '8130'],
  ['euc-kr', 'c653'],
  ['euc-kr', 'c9a1'],
  ['euc-jp', '80'],
  ['euc-jp', '9f41'],
  ['euc-jp', '8ee0'],
  ['big5', '80'],
  ['big5', 'ff'],
  ['big5', '8140'],
  ['shift_jis', '81'],
  ['gb18030', '813084'],
  ['windows-874', 'db'],
  ['windows-1253', 'aa'],
])('%s refuses %s', (encoding, hex) => {
  for (const read of READERS) {
    expect(() => read(quoted(hex), { encoding })).toThrow(
      expect.objectContaining({ code: 'invalid-encoding', column: 2 }),
    );
  }
});
