// Seeded documents such as people write by hand, with two to five slips in them.
import type { Random } from '../../conformance/random.js';
import { SLIP_KINDS, type Slip, withSlips } from '../../conformance/slips.js';
import { type Diagnostic, stringify } from '../../src/index.js';
import { pick } from './documents.js';

const KEYS = ['id', 'name', 'port', 'tags', 'rows', 'enabled', 'content-type', 'first name', 'x', 'url'];
const SCALARS = [
  ...[true, false, null, true, false, null, 0, 7, 8080, -1.5, 18446744073709551615n],
  ...['a', '', 'orange', 'yellow pages', 'http://x/y', 'two, too', "it's", 'say "hi"', '{a: [1]}', 'line\nbreak'],
];

function randomValue(random: Random, depth: number, isRoot = false): unknown {
  if (!isRoot && random(5) >= depth) return pick(random, SCALARS);
  const items = Array.from({ length: random(4) + (isRoot ? 3 : 0) }, () => randomValue(random, depth - 1));
  return random(2) ? items : Object.fromEntries(items.map((item) => [pick(random, KEYS), item]));
}

export function damagedDocument(random: Random, kinds = SLIP_KINDS) {
  const value = randomValue(random, 4, true);
  const dialect = pick(random, ['struple', 'json'] as const);
  const written = dialect === 'json' || random(2) ? 'json' : 'struple';
  const valid = stringify(value, { dialect: written, indent: pick(random, [0, 2]) });
  return { value, valid, dialect, ...withSlips(valid, 2 + random(4), random, kinds) };
}

/** Whether each slip has its diagnostic, in its place, and there is no other. */
export function isExact(diagnostics: Diagnostic[], slips: Slip[]): boolean {
  const left = [...diagnostics];
  const allFound = slips.every(({ kind, start, end }) => {
    const index = left.findIndex(({ code, offset }) => kind.codes.includes(code) && offset >= start && offset <= end);
    return index >= 0 && left.splice(index, 1);
  });
  return allFound && left.length === 0;
}
