import type { IToken } from 'chevrotain';
import type { DocumentCstNode, KeyCstNode, MemberCstNode, ValueCstNode } from '../../generated/cst.js';
import { scanString } from '../../grammar/matchers.js';
import type { ParseSettings } from '../strict/settings.js';
import { hasTooManyDigits } from '../syntax/word-faults.js';
import { decodeBase64 } from '../text/base64.js';
import { decodeInteger } from '../text/numbers.js';
import { decodeString } from '../text/strings.js';
import { type Members, setMember, type Value } from '../text/value.js';
import { noteObject } from '../text/wide-objects.js';

/** A node in which each child for a value has been replaced by that value. */
type Folded<Node> = Node extends ValueCstNode ? Value : Node extends KeyCstNode | IToken ? Node : FoldedChildren<Node>;
type FoldedChildren<Node> = Node extends { children: infer Children }
  ? {
      children: {
        [Name in keyof Children]: Folded<NonNullable<Children[Name]>[number & keyof NonNullable<Children[Name]>]>[];
      };
    }
  : never;
export type FoldedDocument = FoldedChildren<DocumentCstNode>;
export type FoldedValue = FoldedChildren<ValueCstNode>;

/**
 * Turns nodes into values, and notices what the grammar cannot: the dialect, the limits, overflow and duplicate keys.
 * It only notices. The messages come from `diagnose`.
 */
export class TreeReader {
  hasFault = false;
  #containerCount = 0;

  constructor(
    private readonly settings: ParseSettings,
    private readonly findsDuplicates: boolean,
  ) {}

  document({ children }: FoldedDocument): Value {
    if (children.value) return children.value[0];
    this.hasFault ||= this.settings.jsonOnly;
    return this.#object(children.fragment?.[0].children.member ?? []);
  }

  value({ children }: FoldedValue): Value {
    if (children.String) return this.#string(children.String[0].image);
    if (children.Integer) return this.#integer(children.Integer[0].image);
    if (children.Float) return this.#float(children.Float[0].image);
    if (children.object) return this.#object(children.object[0].children.member ?? []);
    if (children.array) return this.#array(children.array[0].children.value ?? []);
    if (children.Binary) return this.#binary(children.Binary[0].image);
    if (children.True) return true;
    if (children.False) return false;
    if (children.Null) return null;
    throw new Error(`The grammar has a value that TreeReader does not know: ${Object.keys(children)}`);
  }

  #object(members: Folded<MemberCstNode>[]): Members {
    this.#countContainer();
    this.hasFault ||= members.length > this.settings.maxKeys;
    const object: Members = {};
    for (const { children } of members) {
      const key = this.#key(children.key[0]);
      if (this.findsDuplicates) this.hasFault ||= Object.hasOwn(object, key);
      setMember(object, key, children.value[0]);
    }
    return noteObject(object, members.length);
  }

  #array(elements: Value[]): Value[] {
    this.#countContainer();
    // An array that grew by pushing has room to spare.
    return elements.length > 1 ? elements.slice() : elements;
  }

  #countContainer(): void {
    this.hasFault ||= ++this.#containerCount > this.settings.maxContainers;
  }

  #key({ children }: KeyCstNode): string {
    if (children.String) return this.#string(children.String[0].image);
    this.hasFault ||= this.settings.jsonOnly;
    return (children.Identifier ?? Object.values(children)[0])[0].image;
  }

  #string(image: string): string {
    if (this.settings.jsonOnly) this.hasFault ||= image[0] !== '"' || scanString(image, 0, true) < image.length - 1;
    return decodeString(image.slice(1, -1));
  }

  #integer(image: string): Value {
    this.hasFault ||= hasTooManyDigits(image, 0, image.length, this.settings);
    return this.hasFault ? null : decodeInteger(image, this.settings.integers);
  }

  #float(image: string): number {
    const float = Number(image);
    this.hasFault ||= !Number.isFinite(float);
    return float;
  }

  #binary(image: string): Uint8Array {
    this.#countContainer();
    this.hasFault ||= this.settings.jsonOnly;
    return decodeBase64(image, 1, image.length);
  }
}
