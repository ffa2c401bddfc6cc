import { isAscii, isUtf8 } from 'node:buffer';
import { expect, onTestFinished, test, vi } from 'vitest';

test('a platform without transcode, such as Bun, still checks UTF-8 natively, and decodes it', async () => {
  const getBuiltinModule = vi.spyOn(process, 'getBuiltinModule').mockReturnValue({ isAscii, isUtf8 });
  onTestFinished(() => getBuiltinModule.mockRestore());
  vi.resetModules();
  const { decodeUtf8, surelyValidEnd } = await import('../../src/bytes/utf8.js');
  const text = `${'東京é'.repeat(200)}x`;
  const bytes = new TextEncoder().encode(text);

  expect(surelyValidEnd(bytes, 0, bytes.length)).toBe(bytes.length - 1);
  expect(decodeUtf8(bytes, 0, bytes.length, false)).toBe(text);
  bytes[1] = 0xff;
  expect(surelyValidEnd(bytes, 0, bytes.length)).toBe(0);
});
