// Seeded paths, and documents over so few keys and values that the paths often match.
import type { Random } from '../../conformance/random.js';
import { pick } from '../support/documents.js';

const KEYS = ['a', 'b', '0', 'é', '__proto__'];
const SCALARS = [null, true, 0, 1, 1.5, 2n ** 53n + 1n, 2n ** 53n + 2n, '', 'a', 'ab'];

const several = <Item>(count: number, make: () => Item): Item[] => Array.from({ length: count }, make);

export function smallDocument(random: Random, depth = 4): unknown {
  if (random(4) >= depth) return pick(random, SCALARS);
  const children = several(random(7), () => smallDocument(random, depth - 1));
  return random(2) ? children : Object.fromEntries(children.map((child) => [pick(random, KEYS), child]));
}

/** Anything that a stream can answer. */
export function randomPath(random: Random): string {
  return `$${several(1 + random(3), () => randomSegment(random, 2)).join('')}`;
}

function randomSegment(random: Random, depth: number): string {
  const bound = () => (random(3) ? random(8) - 4 : '');
  const selector = () =>
    pick(random, [
      () => `'${pick(random, KEYS)}'`,
      () => random(6) - 3,
      () => '*',
      () => `${bound()}:${bound()}:${pick(random, ['', '', 0, 2, 3])}`,
      () => (depth > 0 ? `?${randomTest(random, depth - 1)}` : '*'),
      () => (depth > 0 ? `?${randomTest(random, depth - 1)}` : '*'),
    ])();
  return `${random(4) ? '' : '..'}[${several(1 + random(2), selector).join(', ')}]`;
}

export function randomTest(random: Random, depth = 2): string {
  const single = () => `@${several(random(3), () => pick(random, ['.a', '.b', "['0']", '[0]', '[-1]'])).join('')}`;
  const many = () => single() + randomSegment(random, depth);
  const literal = () => pick(random, ['null', 'true', '0', '1', '2', '9007199254740993', "'a'"]);
  const operand = () =>
    pick(random, [single, literal, () => `length(${single()})`, () => `count(${many()})`, () => `value(${many()})`])();
  const comparison = () => `${pick(random, [single, operand])()} ${pick(random, ['==', '!=', '<', '>='])} ${operand()}`;
  const simple = [single, many, comparison, comparison, () => `search(${single()}, 'b|^$')`];
  if (depth === 0 || random(2)) return pick(random, simple)();
  const inner = () => randomTest(random, depth - 1);
  return random(3) ? `${inner()} ${pick(random, ['&&', '||'])} ${inner()}` : `!(${inner()})`;
}
