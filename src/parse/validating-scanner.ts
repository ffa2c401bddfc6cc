import { CheckingScanner } from './checking-scanner.js';

/** Given to the rules in place of each container. */
const NOTHING: never[] = [];
/** Up to this many keys are told apart by a rough hash, and more by a `Set`. */
const FEW_KEYS = 64;
const HASH_MASK = 1023;

/** For each rough hash, the last object that had such a key. */
const lastHolders = new Int32Array(HASH_MASK + 1);
let objectNumber = 0;

/** Checks as its parent does and builds nothing. It also gives up at a repeated key, which deserves a warning. */
export class ValidatingScanner extends CheckingScanner {
  /** The keys of all open objects. */
  private readonly keys: string[] = [''];
  private keyCount = 0;

  override readString(): string {
    if (this.keyStart >= 0) return super.readString();
    this.passString();
    return '';
  }

  override beginObject(): object {
    this.open();
    this.enterObject();
    return NOTHING;
  }

  override addMember(_object: object, key: string, _value: unknown, size: number): void {
    this.checkKey(key, size);
    this.keys[this.keyCount++] = key;
  }

  override endObject(object: object, size: number): object {
    this.keyCount -= size;
    if (size > 1 && hasRepeat(this.keys, this.keyCount, this.keyCount + size)) this.fail();
    this.close();
    this.leaveObject();
    return object;
  }

  override beginArray(): number {
    this.open();
    return 0;
  }

  override addElement(): void {}

  override endArray(): unknown[] {
    this.close();
    return NOTHING;
  }
}

function hasRepeat(keys: string[], start: number, end: number): boolean {
  if (end - start > FEW_KEYS) return new Set(keys.slice(start, end)).size < end - start;
  objectNumber = (objectNumber + 1) | 0;
  for (let index = start; index < end; index++) {
    const key = keys[index];
    const last = key.length - 1;
    const hash = last < 0 ? 0 : (last * 97 + key.charCodeAt(0) * 31 + key.charCodeAt(last)) & HASH_MASK;
    if (lastHolders[hash] === objectNumber && keys.indexOf(key, start) < index) return true;
    lastHolders[hash] = objectNumber;
  }
  return false;
}
