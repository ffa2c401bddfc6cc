// The memory in which a path is laid out for the kernel. src/kernel/layout.ts describes its records.
import { ESCAPE_VALUES } from '../../../grammar/characters.js';
import { encodeText } from '../../bytes/utf8.js';
import { Address, Ending, NameWord, NodeWord, Size } from '../../kernel/layout.js';

const NODE_SIZE = NodeWord.Count * 4;
const MOST_NODES = 256;
/** The most indices of one array that the table lists. Listing them makes `[1]` of each record 1.5 times as fast. */
export const MOST_INDICES = 64;
const VECTOR_SIZE = 16;
const QUOTES = `"'`;
const WHITE_SPACE = ' \t\n\r';

/** The path has too many states or names for the table. */
export class TooLarge extends Error {}

export class RouteTable {
  /** The names that the steps of events refer to. */
  readonly names: string[] = [];
  readonly #view = new DataView(new ArrayBuffer(Size.Route));
  readonly #bytes = new Uint8Array(this.#view.buffer);
  #nodeCount = 0;
  /** The endings of every node that takes any key. */
  #anyEnding: number | undefined;
  /** All other records follow the nodes. */
  #free = Address.Route + MOST_NODES * NODE_SIZE;

  /** Nodes are numbered from 0, in the order in which they were added. */
  static numberOf(node: number): number {
    return ((node - Address.Route) / NODE_SIZE) | 0;
  }

  /** The table so far, as a new object. */
  image(): Uint8Array {
    return this.#bytes.subarray(0, this.#free - Address.Route);
  }

  get(record: number, word: number): number {
    return this.#view.getInt32(record - Address.Route + word * 4, true);
  }

  set(record: number, word: number, value: number): void {
    this.#view.setInt32(record - Address.Route + word * 4, value, true);
  }

  setFloat(record: number, word: number, value: number): void {
    this.#view.setFloat64(record - Address.Route + word * 4, value, true);
  }

  addRecord(words: number): number {
    const address = this.#free;
    this.#free += words * 4;
    if (this.#free > Address.Route + Size.Route) throw new TooLarge();
    return address;
  }

  addBytes(bytes: Uint8Array): number {
    const address = this.addRecord(Math.ceil(bytes.length / 4));
    this.#bytes.set(bytes, address - Address.Route);
    return address;
  }

  addNode(flags: number): number {
    if (this.#nodeCount === MOST_NODES) throw new TooLarge();
    const node = Address.Route + this.#nodeCount++ * NODE_SIZE;
    this.set(node, NodeWord.Flags, flags);
    return node;
  }

  /** Call after its `OtherKey` is set. */
  setNames(node: number, names: string[], nodeAt: (name: string) => number): void {
    if (this.get(node, NodeWord.OtherKey) !== 0) {
      this.#anyEnding ??= this.addBytes(new Uint8Array(256).fill(Ending.EndsName));
      this.set(node, NodeWord.Endings, this.#anyEnding);
    } else if (names.length > 0) this.set(node, NodeWord.Endings, this.addBytes(endingsOf(names)));
    let entry = this.addRecord(names.length * NameWord.Count);
    this.set(node, NodeWord.Names, entry);
    for (const name of names) {
      const bytes = encodeText(name);
      this.set(entry, NameWord.Length, bytes.length);
      this.set(entry, NameWord.Text, this.addBytes(bytes));
      this.set(entry, NameWord.Step, -this.names.push(name));
      this.#setJsonText(entry, name);
      this.set(entry, NameWord.Node, nodeAt(name));
      entry += NameWord.Count * 4;
    }
    this.set(node, NodeWord.NamesEnd, entry);
  }

  /** Lists the nodes of an array's first few elements. */
  setIndices(node: number, count: number, nodeAt: (index: number) => number): void {
    const list = this.addRecord(count);
    this.set(node, NodeWord.Indices, list);
    this.set(node, NodeWord.IndexCount, count);
    for (let index = 0; index < count; index++) this.set(list, index, nodeAt(index));
  }

  #setJsonText(entry: number, name: string): void {
    const text = encodeText(`\\${JSON.stringify(name)}:`);
    const start = VECTOR_SIZE - text.length;
    // No comparison gives -1, so a longer name is found the slow way.
    this.set(entry, NameWord.JsonLanes, start < 0 ? -1 : 2 ** text.length - 2);
    if (start < 0) return;
    this.set(entry, NameWord.JsonStart, start);
    this.#bytes.set(text, entry - Address.Route + NameWord.JsonText * 4 + start);
  }
}

/**
 * Marks each byte that may come last in one of these keys, before its closing quote or its colon. A key that ends in
 * `é` may be spelled with that letter or with `\u00e9`; one that ends in a tab, with `\t` too.
 */
function endingsOf(names: string[]): Uint8Array {
  const endings = new Uint8Array(256);
  for (const name of names) {
    const lastUnit = name.charCodeAt(name.length - 1);
    const hexDigit = (lastUnit & 0xf).toString(16);
    const letter = ESCAPE_VALUES.indexOf(lastUnit);
    // Before the closing quote of an empty key stands its opening one.
    const spellings = name === '' ? QUOTES : hexDigit + hexDigit.toUpperCase();
    for (const byte of [...encodeText(spellings + WHITE_SPACE), ...encodeText(name).slice(-1)])
      endings[byte] = Ending.EndsName;
    if (letter >= 0) endings[letter] = Ending.EndsName;
  }
  for (const quote of encodeText(QUOTES)) endings[quote] |= Ending.IsQuote;
  return endings;
}
