import type { Random } from '../../conformance/random.js';
import { pick } from '../support/documents.js';

const SNIPPETS = [
  ...'{}[],:"\'\\^=-+.eE0 19\n\r\t/#@;`“”é🙂\0\ufeff\u00a0',
  ...'//|```|/*|*/|\\u|\\u12|true|nul|NaN|None|0x1|1e999|__proto__|a:|[[[[|{a:|]]|""|1234567890123456789'.split('|'),
].map((snippet) => Buffer.from(snippet));
const BAD_BYTES = [0x80, 0xc0, 0xe2, 0xed, 0xf0, 0xfe, 0xff];

/** One small change of the kinds that typing, merging and transfer make. */
export function mutate(bytes: Uint8Array, random: Random): Uint8Array {
  const start = random(bytes.length + 1);
  const splice = (removed: number, inserted: Uint8Array = new Uint8Array()) =>
    Buffer.concat([bytes.subarray(0, start), inserted, bytes.subarray(start + removed)]);
  const kind = random(20);
  if (kind < 6) return splice(0, pick(random, SNIPPETS));
  if (kind < 10) return splice(1, pick(random, SNIPPETS));
  if (kind < 14) return splice(1);
  if (kind < 16) return splice(random(12));
  if (kind < 18) return splice(0, bytes.subarray(random(bytes.length + 1)).subarray(0, random(20)));
  return kind < 19 ? bytes.subarray(0, start) : splice(random(2), Uint8Array.of(pick(random, BAD_BYTES)));
}
