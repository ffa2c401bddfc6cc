import type { InnerPath, Operand, Test } from './segments.js';

/**
 * The parts of a value that a filter looks at, so that a stream builds no more. A map names members of an object; an
 * empty one asks only that the value be there. `@.a.b == 1 && @.c` reads `{a: {b: 'all'}, c: {}}`.
 */
export type Reads = 'all' | Map<string, Reads>;

export function readsOf(tests: Test[]): Reads {
  // The value hangs under one key, so that it can become 'all' just as a member does.
  const holder = new Map<string, Reads>([['@', new Map()]]);

  const addPath = ({ isFromRoot, segments }: InnerPath, needsValue: boolean): void => {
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
    if (needsValue) parent.set(key, 'all');
  };

  const addOperands = (...operands: Operand[]): void => {
    for (const operand of operands) {
      if (operand.kind === 'path') addPath(operand, true);
      else if (operand.kind === 'count') addPath(operand.of, false);
      else if (operand.kind !== 'literal') addOperands(operand.of);
    }
  };

  const addTest = (test: Test): void => {
    if (test.kind === 'path') addPath(test, false);
    else if (test.kind === 'not') addTest(test.test);
    else if (test.kind === 'compare') addOperands(test.left, test.right);
    else if ('tests' in test) test.tests.forEach(addTest);
    else addOperands(test.text, test.pattern);
  };

  tests.forEach(addTest);
  return holder.get('@') as Reads;
}
