// The scanner reads a typed copy of its text, which V8 does several times faster than `charCodeAt`.

export interface Units {
  /** The text's UTF-16 units, then a zero, then at least `PADDING` more units of no meaning. */
  readonly codes: Uint16Array;
  readonly view: DataView;
  /** Present where the platform has Node's `Buffer`, which copies a string natively. */
  readonly buffer: { write(text: string, offset: number, encoding: 'utf16le'): number } | undefined;
}

export const PADDING = 48;
const SMALL = 1 << 15;
const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

let small: Units | undefined;
/** Weak, so that back-to-back calls share it and the collector can still take it. */
let large: WeakRef<Units> | undefined;

function allocate(length: number): Units {
  const codes = new Uint16Array(length + 1 + PADDING);
  const buffer = IS_LITTLE_ENDIAN ? globalThis.Buffer?.from(codes.buffer) : undefined;
  return { codes, view: new DataView(codes.buffer), buffer };
}

function unitsFor(length: number): Units {
  if (length <= SMALL) {
    small ??= allocate(SMALL);
    return small;
  }
  const kept = large?.deref();
  if (kept && kept.codes.length > length + PADDING) return kept;
  // With room to spare, or a run of growing texts would allocate for each.
  const units = allocate(length + (length >> 2));
  large = new WeakRef(units);
  return units;
}

/** The copy is valid until the next call. No user code runs while a scanner is at work, so scanners can share it. */
export function copyToUnits(text: string): Units {
  const units = unitsFor(text.length);
  const { codes, buffer } = units;
  if (buffer) buffer.write(text, 0, 'utf16le');
  else for (let index = 0; index < text.length; index++) codes[index] = text.charCodeAt(index);
  codes[text.length] = 0;
  return units;
}
