// Lays out the nodes that gather several members of a value into slots, for a filter or for a row.
import { encodeText } from '../../bytes/utf8.js';
import { CellWord, GatherWord, NodeFlag, NodeWord, RowKind, RowWord, Size } from '../../kernel/layout.js';
import type { Path } from '../../text/value.js';
import type { Projection } from '../projection.js';
import type { Slot, Slots } from '../slots.js';
import { MOST_INDICES, type RouteTable, TooLarge } from './table.js';

/** How the kernel prints a row. For picked members, only `spellKey` counts. */
export interface RowLayout {
  /** The text before each column, and after the last. */
  texts: string[];
  /** The text for a column that has no value. Without it, the kernel leaves such a row to its caller. */
  missing?: string;
  /** If it is set, the values are fields of CSV. */
  fields?: { delimiter: string; guardsFormulas: boolean };
  spellKey?: (key: string) => string;
}

/** Whether the kernel can find the member at this path. It cannot count from the end. */
export function canGather(path: Path): boolean {
  return path.every((step) => typeof step === 'string' || (step >= 0 && step < MOST_INDICES));
}

/** @param words The words of the node that say what to do with the slots. */
export function addGather(table: RouteTable, slots: Slots, words: Partial<Record<GatherWord, number>>): number {
  if (slots.end > Size.Slots) throw new TooLarge();
  const gather = table.addRecord(GatherWord.Count);
  table.set(gather, GatherWord.Flags, NodeFlag.Gathers);
  table.set(gather, GatherWord.Reads, addSlotNode(table, slots.root));
  for (const [word, value] of Object.entries(words)) table.set(gather, Number(word), value);
  return gather;
}

function addSlotNode(table: RouteTable, { number, inner }: Slot): number {
  const names = [...inner.keys()].filter((step) => typeof step === 'string');
  const indexCount = Math.max(0, ...[...inner.keys()].map((step) => (typeof step === 'number' ? step + 1 : 0)));
  const enters = (names.length > 0 ? NodeFlag.EntersObjects : 0) | (indexCount > 0 ? NodeFlag.EntersArrays : 0);
  const node = table.addNode(NodeFlag.FillsSlot | enters);
  const nodeAt = (step: string | number): number => (inner.has(step) ? addSlotNode(table, inner.get(step) as Slot) : 0);
  table.set(node, NodeWord.Slot, number);
  table.setNames(node, names, nodeAt);
  table.setIndices(node, indexCount, nodeAt);
  return node;
}

/** @param builtNode If it is not 0, each row is built and reported with this node, and not printed. */
export function addRow(table: RouteTable, projection: Projection, layout: RowLayout, builtNode: number): number {
  const { texts, missing, fields, spellKey = JSON.stringify } = layout;
  const { kind, columns, slots } = projection;
  const count = kind === 'pick' ? slots.end : columns.length;
  const row = table.addRecord(RowWord.Count);
  const cells = table.addRecord(count * CellWord.Count);
  const setText = (record: number, word: number, text = ''): void => {
    const bytes = encodeText(text);
    table.set(record, word, table.addBytes(bytes));
    table.set(record, word + 1, bytes.length);
  };
  const setCell = (index: number, slot: number, before: string | undefined, depth = 0): void => {
    const cell = cells + index * CellWord.Count * 4;
    table.set(cell, CellWord.Slot, slot);
    table.set(cell, CellWord.Depth, depth);
    setText(cell, CellWord.Before, before);
  };
  const setPicked = ({ number, depth, inner }: Slot, before: string): void => {
    setCell(number, inner.size > 0 || depth === 0 ? -1 : number, before, depth - 1);
    for (const [name, slot] of inner) setPicked(slot, `${spellKey(name as string)}:`);
  };

  if (kind === 'pick') setPicked(slots.root, '');
  else for (const [index, { slot }] of columns.entries()) setCell(index, slot.number, texts[index]);
  table.set(row, RowWord.Kind, kind === 'pick' ? RowKind.Picked : fields ? RowKind.Fields : RowKind.Values);
  table.set(row, RowWord.Cells, cells);
  table.set(row, RowWord.CellsEnd, cells + count * CellWord.Count * 4);
  table.set(row, RowWord.Node, builtNode);
  table.set(row, RowWord.Delimiter, fields?.delimiter.charCodeAt(0) ?? 0);
  table.set(row, RowWord.GuardsFormulas, Number(fields?.guardsFormulas === true));
  if (missing !== undefined) setText(row, RowWord.Missing, missing);
  setText(row, RowWord.After, texts[columns.length]);
  return row;
}
