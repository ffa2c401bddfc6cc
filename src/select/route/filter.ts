// Turns a filter into tests that the kernel makes on the bytes, so that no value is built for it.
import { encodeText } from '../../bytes/utf8.js';
import { Anchor, GatherWord, LiteralKind, Order, TestWord } from '../../kernel/layout.js';
import { literalPattern } from '../../query/i-regexp.js';
import type { Comparison, Operand, Test } from '../../query/segments.js';
import { hasLoneSurrogate } from '../../text/strings.js';
import type { Path } from '../../text/value.js';
import type { Slots } from '../slots.js';
import { addGather, canGather } from './gather.js';
import type { RouteTable } from './table.js';

type Literal = Extract<Operand, { kind: 'literal' }>['value'];

/** A test that the kernel can make: of the member at `path`, against a literal or only for being there. */
interface ByteTest {
  path: Path;
  literal: Literal | undefined;
  accepts: number;
  /** If it is set, the literal is looked for in a string, where these flags of `Anchor` say. */
  anchors?: number;
}

const ACCEPTS: Record<Comparison, number> = {
  '==': Order.Equal,
  '!=': Order.Less | Order.Greater | Order.Unrelated,
  '<': Order.Less,
  '<=': Order.Less | Order.Equal,
  '>': Order.Greater,
  '>=': Order.Greater | Order.Equal,
};
const MIRRORED: Partial<Record<Comparison, Comparison>> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

/** A stream allows `$` only in `where`, and there it is the same as `@`. */
function pathOf(operand: Operand): Path | undefined {
  const path = operand.kind === 'path' ? operand.single : undefined;
  return path && canGather(path) ? path : undefined;
}

/** A lone surrogate has no place in the order of UTF-8, and could match half of a pair. */
function literalOf(operand: Operand): Literal | undefined {
  if (operand.kind !== 'literal') return undefined;
  return typeof operand.value === 'string' && hasLoneSurrogate(operand.value) ? undefined : operand.value;
}

function comparison(member: Operand, operator: Comparison, other: Operand): ByteTest | undefined {
  const path = pathOf(member);
  const literal = literalOf(other);
  return path && literal !== undefined ? { path, literal, accepts: ACCEPTS[operator] } : undefined;
}

function patternTest(member: Operand, pattern: Operand, isWhole: boolean): ByteTest | undefined {
  const path = pathOf(member);
  const text = literalOf(pattern);
  const plain = typeof text === 'string' ? literalPattern(text, isWhole) : undefined;
  if (!path || !plain) return undefined;
  const { literal, isAtStart, isAtEnd, isOneLine } = plain;
  const anchors = (isAtStart ? Anchor.Start : 0) | (isAtEnd ? Anchor.End : 0) | (isOneLine ? Anchor.OneLine : 0);
  return { path, literal, accepts: Order.Equal, anchors };
}

function asByteTest(test: Test): ByteTest | undefined {
  if (test.kind === 'compare') {
    const { left, operator, right } = test;
    return comparison(left, operator, right) ?? comparison(right, MIRRORED[operator] ?? operator, left);
  }
  if ('pattern' in test) return patternTest(test.text, test.pattern, test.kind === 'match');
  const path = test.kind === 'path' ? pathOf(test) : undefined;
  return path && { path, literal: undefined, accepts: Order.Equal };
}

/** Whether the bytes can decide any part of it. */
export function hasByteTest(test: Test): boolean {
  if (test.kind === 'not') return hasByteTest(test.test);
  return 'tests' in test ? test.tests.some(hasByteTest) : asByteTest(test) !== undefined;
}

/**
 * Adds a node that filters. A value that passes is read again with the node `passed`. One whose bytes cannot decide, as
 * when a pattern with a class or a repeat is reached, is read again with `undecided`.
 */
export function addFilter(table: RouteTable, slots: Slots, condition: Test, passed: number, undecided: number): number {
  /** Gives the target at which the test starts. */
  const compile = (test: Test, ifPasses: number, ifFails: number): number => {
    if (test.kind === 'not') return compile(test.test, ifFails, ifPasses);
    if ('tests' in test) {
      // What the bytes can decide goes first, so that `match(…) && @.a == 1` seldom gets to `match`.
      const tests = test.tests.toSorted((one, other) => Number(hasByteTest(other)) - Number(hasByteTest(one)));
      if (test.kind === 'and') return tests.reduceRight((next, inner) => compile(inner, next, ifFails), ifPasses);
      return tests.reduceRight((next, inner) => compile(inner, ifPasses, next), ifFails);
    }
    const byteTest = asByteTest(test);
    if (!byteTest) return undecided;
    const record = table.addRecord(TestWord.Count);
    setLiteral(table, record, byteTest.literal);
    if (byteTest.anchors !== undefined) table.set(record, TestWord.Kind, LiteralKind.Pattern);
    table.set(record, TestWord.Anchors, byteTest.anchors ?? 0);
    table.set(record, TestWord.Slot, slots.add(byteTest.path).number);
    table.set(record, TestWord.Accepts, byteTest.accepts);
    table.set(record, TestWord.IfPasses, ifPasses);
    table.set(record, TestWord.IfFails, ifFails);
    return -record;
  };

  const first = compile(condition, passed, 0);
  return addGather(table, slots, { [GatherWord.First]: first, [GatherWord.Undecided]: undecided });
}

function setLiteral(table: RouteTable, test: number, literal: Literal | undefined): void {
  if (literal === undefined) table.set(test, TestWord.Kind, LiteralKind.Any);
  else if (typeof literal === 'string') {
    const bytes = encodeText(literal);
    table.set(test, TestWord.Kind, LiteralKind.String);
    table.set(test, TestWord.Literal, table.addBytes(bytes));
    table.set(test, TestWord.Length, bytes.length);
  } else if (typeof literal === 'number' || typeof literal === 'bigint') {
    table.set(test, TestWord.Kind, LiteralKind.Number);
    table.setFloat(test, TestWord.Literal, Number(literal));
  } else {
    table.set(test, TestWord.Kind, LiteralKind.Keyword);
    table.set(test, TestWord.Literal, String(literal).charCodeAt(0));
  }
}
