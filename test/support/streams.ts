// Seeded streams that are long enough for the kernel, and a way to run a selection over one.
import { chunked } from '../../conformance/random.js';
import { readerSettings } from '../../src/bytes/settings.js';
import { ParseError, reformat } from '../../src/core.js';
import { Selection } from '../../src/select/selection.js';
import { SyncFeed } from '../../src/stream/feeds.js';
import { pick, randomDocument } from './documents.js';

export const SEEDS = Number(process.env.KERNEL_SEEDS ?? 250);
export const STEPS = [
  ...['.a', '.a', '.t', '.id', "['größe']", `["it's"]`, "['']", '.__proto__', '.true', "['a','b']"],
  ...['[0]', '[1]', '[70]', '[1:]', '[::2]', '[-1]', '[:-1]', '[*]', '[*]', '.*', '..a', '..id', '..*', '..[0]'],
  ...['[?@.a]', '[?@ > 0]', '[?@.a.b != @.t]', '..[?@.id]', '[?@.id || @.a == null]'],
];
const DAMAGE = [...'{}[],:"\'\\ \n0-.e^=xé\0\u001e', '\\u12', 'e999', '//', '\ufeff'];
const LIMITS = [
  { maxDepth: 3 },
  { maxLength: 120 },
  { maxIntegerDigits: 20 },
  { maxValueLength: 300 },
  { duplicateKeys: 'error' },
  { duplicateKeys: 'error', maxKeys: 3 },
  { prototypeKeys: 'error' },
  { integers: 'bigint' },
  { integers: 'number' },
];

/** Many documents in brackets: as records, as the elements of `rows`, or as the members of `rows`. */
export function randomSequence(random, isJson, least = 40) {
  const items = [];
  // The kernel remembers the keys of earlier items, so in half of the sequences a few shapes come again and again.
  const shapes = pick(random, [3, Infinity]);
  for (const count = least + random(120); items.length < count; ) {
    const text = items.length < shapes ? randomDocument(random, isJson).text : pick(random, items);
    if (/^\s*[[{]/.test(text)) items.push(random(3) === 0 ? reformat(text, { dialect: 'json' }) : text);
  }
  const shape = random(4);
  if (shape === 0) return { text: `{"rows": [${items.join()}]}`, base: '$.rows[*]' };
  if (shape === 1) return { text: `[${items.join()}]`, base: pick(random, ['$', '$[*]']) };
  if (shape === 2) return { text: `{${items.map((item, index) => `"k${index}":${item}`).join()}}`, base: '$.*' };
  return { text: items.join(pick(random, ['\n', '\r\n', '', '\n\u001e'])), base: '$', multiple: true };
}

export function damaged(random, bytes) {
  const at = random(bytes.length);
  const kind = random(8);
  if (kind === 0) return bytes.subarray(0, at);
  const insert = kind === 1 ? Buffer.of(0x80 + random(0x80)) : Buffer.from(kind === 2 ? '' : pick(random, DAMAGE));
  return Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + (kind <= 4 ? 1 : 0))]);
}

/** Calls `next` until it gives `null`, and feeds the tokenizer whenever it gives nothing. */
export function outcome(tokenizer, chunks, next) {
  const feed = new SyncFeed(chunks);
  const results = [];
  try {
    for (
      let result = feed.until(tokenizer.decoder, next);
      result !== null;
      result = feed.until(tokenizer.decoder, next)
    ) {
      results.push(result);
    }
    return { results };
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    return { results, error: error.diagnostics };
  }
}

export function randomCase(random, isWhole) {
  const isJson = random(3) === 0;
  const { text, base, multiple } = randomSequence(random, isJson);
  const bytes = isWhole ? Buffer.from(text) : damaged(random, Buffer.from(text));
  const size = pick(random, isWhole ? [4000, 65536] : [1, 7, 64, 300, 1000, 4000, 65536]);
  const limits = isWhole ? {} : pick(random, [{}, pick(random, LIMITS)]);
  const options = { multiple, dialect: isJson ? 'json' : 'struple', trusted: isWhole && random(2) === 0, ...limits };
  return { bytes, base, options, chunks: () => chunked(bytes, () => size) };
}

/** The matches and any error; and how many bytes the kernel took. */
export function selected(chunks, path, options, product = 'values') {
  const selection = new Selection(path, readerSettings(options), { product, where: options.where });
  const result = outcome(selection.tokenizer, chunks, () => {
    const match = selection.next();
    if (!match) return match;
    return product === 'values' ? [match.path, match.value] : match.bytes.slice(match.start, match.end).join();
  });
  return { result, taken: selection.tokenizer.accelerator.taken };
}

export function randomPath(random, base) {
  return base + Array.from({ length: random(3) }, () => pick(random, STEPS)).join('');
}
