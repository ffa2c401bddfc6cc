// Several members of each match: picked in their places, or as flat columns. The kernel gathers them where it can, and
// this finds them in the bytes of any match that it leaves.
import type { ValueIndex } from '../bytes/value-index.js';
import { isInside, type Members, type Path, setMember } from '../text/value.js';
import { type Slot, Slots } from './slots.js';

export interface Column {
  /** In a row; and for any member, in a message. */
  name: string;
  path: Path;
}

/** A picked member, by where its key and its value start. With `inner`, only those members of it are picked. */
export interface Picked {
  item: number;
  node: number;
  inner?: Picked[];
}

/** What the rows so far have shown. It is plain data, so that threads can add theirs up. */
export interface RowTally {
  /** By slot: whether any match has had that member. */
  isSeen: boolean[];
  hasArray: boolean;
  /** How many fields were kept from running in a spreadsheet. */
  formulas: number;
}

export function addTally(tally: RowTally, { isSeen, hasArray, formulas }: RowTally): void {
  for (const [slot, wasSeen] of isSeen.entries()) if (wasSeen) tally.isSeen[slot] = true;
  tally.hasArray ||= hasArray;
  tally.formulas += formulas;
}

export class Projection {
  readonly slots = new Slots();
  readonly columns: (Column & { slot: Slot })[];
  readonly tally: RowTally = { isSeen: [], hasArray: false, formulas: 0 };

  /** The paths to pick must have only keys. */
  constructor(
    readonly kind: 'pick' | 'columns',
    given: Column[],
  ) {
    // To pick a member is to pick all of it, so `a.b` adds nothing to `a`.
    const columns = given.filter(
      ({ path }) => kind === 'columns' || !given.some((other) => isInside(path, other.path)),
    );
    this.columns = columns.map((column) => ({ ...column, slot: this.slots.add(column.path) }));
  }

  /** The columns that no match has had. */
  get unseen(): Column[] {
    return this.columns.filter(({ slot }) => !this.tally.isSeen[slot.number]);
  }

  /** The node of each column in a match, if it has one. */
  cells(index: ValueIndex): (number | undefined)[] {
    this.tally.hasArray ||= index.isArray(index.root);
    return this.columns.map(({ path, slot }) => {
      const node = index.find(path);
      if (node !== undefined) this.tally.isSeen[slot.number] = true;
      return node;
    });
  }

  /** The picked members of a match, in the order of the text. One that is missing is left out, as is one with nothing picked in it. */
  picked(index: ValueIndex, parent = index.root, slot = this.slots.root): Picked[] {
    if (parent === index.root) this.tally.hasArray ||= index.isArray(parent);
    if (!index.isObject(parent)) return [];
    const members: Picked[] = [];
    /** Of a repeated key that has members picked in it, only the last value counts, in the place of the first. */
    const holders = new Map<Slot, Picked>();
    index.forEachItem(parent, (node, item) => {
      const inner = slot.inner.get(index.key(item));
      if (!inner) return;
      this.tally.isSeen[inner.number] = true;
      const member = holders.get(inner) ?? { item, node };
      if (!holders.has(inner)) members.push(member);
      if (inner.inner.size === 0) return;
      member.inner = this.picked(index, node, inner);
      holders.set(inner, member);
    });
    return members.filter(({ inner }) => inner?.length !== 0);
  }

  /** The row of a match, built. */
  value(index: ValueIndex): Members {
    if (this.kind === 'pick') return pickedValue(index, this.picked(index));
    const row: Members = {};
    for (const [column, node] of this.cells(index).entries()) {
      setMember(row, this.columns[column].name, node === undefined ? null : index.value(node));
    }
    return row;
  }
}

function pickedValue(index: ValueIndex, members: Picked[]): Members {
  const object: Members = {};
  for (const { item, node, inner } of members) {
    setMember(object, index.key(item), inner ? pickedValue(index, inner) : index.value(node));
  }
  return object;
}
