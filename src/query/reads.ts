import type { InnerPath, Operand, Test } from './segments.js';

/**
 * The parts of a value that a filter looks at, so that a stream builds no more. A map names members of an object; an
 * empty one asks only that the value be there. `@.a.b == 1 && @.c` reads `{a: {b: 'outline'}, c: {}}`. An outline is all
 * of a scalar, and only the length or the keys of a container.
 */
export type Reads = 'all' | 'outline' | Map<string, Reads>;

/** Nothing, where a value need only be there. */
type Need = 'all' | 'outline' | undefined;

function mayBeContainer({ kind }: Operand): boolean {
  return kind === 'path' || kind === 'value';
}

export function readsOf(tests: Test[]): Reads {
  // The value hangs under one key, so that it can become 'all' just as a member does.
  const holder = new Map<string, Reads>([['@', new Map()]]);

  const addPath = ({ isFromRoot, segments }: InnerPath, need: Need): void => {
    if (isFromRoot) return;
    let parent = holder;
    let key = '@';
    for (const { selectors, isDeep } of segments) {
      const members = parent.get(key);
      const [name] = selectors;
      if (!(members instanceof Map) || isDeep || selectors.length > 1 || typeof name !== 'string') {
        parent.set(key, 'all');
        return;
      }
      if (!members.has(name)) members.set(name, new Map());
      parent = members;
      key = name;
    }
    const before = parent.get(key);
    const isFirstNeed = before === need || (before instanceof Map && before.size === 0);
    if (need) parent.set(key, isFirstNeed ? need : 'all');
  };

  const addOperands = (need: Need, ...operands: Operand[]): void => {
    for (const operand of operands) {
      if (operand.kind === 'path') addPath(operand, need);
      else if (operand.kind === 'count') addPath(operand.of, undefined);
      else if (operand.kind !== 'literal') addOperands(operand.kind === 'length' ? 'outline' : need, operand.of);
    }
  };

  const addTest = (test: Test): void => {
    if (test.kind === 'path') addPath(test, undefined);
    else if (test.kind === 'not') addTest(test.test);
    else if ('tests' in test) test.tests.forEach(addTest);
    else if (test.kind !== 'compare') addOperands('outline', test.text, test.pattern);
    else addOperands([test.left, test.right].every(mayBeContainer) ? 'all' : 'outline', test.left, test.right);
  };

  tests.forEach(addTest);
  return holder.get('@') as Reads;
}
