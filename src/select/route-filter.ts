// Turns a filter into tests that the kernel makes on the bytes, so that no value is built for it.
import { encodeText } from '../bytes/utf8.js';
import { FilterWord, LiteralKind, NodeFlag, NodeWord, Order, Size, TestWord } from '../kernel/layout.js';
import type { Comparison, Operand, Test } from '../query/segments.js';
import { type RouteTable, TooLarge } from './route-table.js';

type Literal = Extract<Operand, { kind: 'literal' }>['value'];

/** A test that the kernel can make: of the member at `names`, against a literal or only for being there. */
interface ByteTest {
  names: string[];
  literal: Literal | undefined;
  accepts: number;
}

/** A member that some test reads, or that holds one. */
interface Member {
  slot: number;
  members: Map<string, Member>;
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
function namesOf(operand: Operand): string[] | undefined {
  const steps = operand.kind === 'path' ? operand.single : undefined;
  return steps?.every((step) => typeof step === 'string') ? (steps as string[]) : undefined;
}

function comparison(member: Operand, operator: Comparison, other: Operand): ByteTest | undefined {
  const names = namesOf(member);
  if (!names || other.kind !== 'literal') return undefined;
  // A lone surrogate has no place in the order of UTF-8.
  if (typeof other.value === 'string' && /\p{Cs}/u.test(other.value)) return undefined;
  return { names, literal: other.value, accepts: ACCEPTS[operator] };
}

function asByteTest(test: Test): ByteTest | undefined {
  if (test.kind === 'compare') {
    const { left, operator, right } = test;
    return comparison(left, operator, right) ?? comparison(right, MIRRORED[operator] ?? operator, left);
  }
  const names = test.kind === 'path' ? namesOf(test) : undefined;
  return names && { names, literal: undefined, accepts: Order.Equal };
}

/** Whether the bytes can decide any part of it. */
export function hasByteTest(test: Test): boolean {
  if (test.kind === 'not') return hasByteTest(test.test);
  return 'tests' in test ? test.tests.some(hasByteTest) : asByteTest(test) !== undefined;
}

/**
 * Adds a node that filters. A value that passes is read again with the node `passed`. One whose bytes cannot decide, as
 * when `match` is reached, is read again with `undecided`.
 */
export function addFilter(table: RouteTable, condition: Test, passed: number, undecided: number): number {
  const root: Member = { slot: 0, members: new Map() };
  let slotCount = 1;

  const slotOf = (names: string[]): number => {
    let member = root;
    for (const name of names) {
      const inner = member.members.get(name) ?? { slot: slotCount++, members: new Map() };
      member.members.set(name, inner);
      member = inner;
    }
    if (slotCount > Size.Slots) throw new TooLarge();
    return member.slot;
  };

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
    table.set(record, TestWord.Slot, slotOf(byteTest.names));
    table.set(record, TestWord.Accepts, byteTest.accepts);
    table.set(record, TestWord.IfPasses, ifPasses);
    table.set(record, TestWord.IfFails, ifFails);
    return -record;
  };

  const filter = table.addRecord(FilterWord.Count);
  table.set(filter, FilterWord.Flags, NodeFlag.Filters);
  table.set(filter, FilterWord.First, compile(condition, passed, 0));
  table.set(filter, FilterWord.Undecided, undecided);
  table.set(filter, FilterWord.Reads, addMember(table, root));
  return filter;
}

function addMember(table: RouteTable, { slot, members }: Member): number {
  const node = table.addNode(NodeFlag.FillsSlot | (members.size > 0 ? NodeFlag.EntersObjects : 0));
  table.set(node, NodeWord.Slot, slot);
  table.setNames(node, [...members.keys()], (name) => addMember(table, members.get(name) as Member));
  return node;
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
