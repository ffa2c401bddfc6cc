import { Units } from '../text/units.js';

/** Units of no meaning that may be read after the zero that ends a text. */
const PADDING = 1024;
/** Room for a text up to this long is kept, since fresh memory can cost more time than the parsing. */
const LONGEST_KEPT = 1 << 22;

let kept = new Units(0);
/** Weak, so that back-to-back calls share it and the collector can still take it. */
let larger: WeakRef<Units> | undefined;

function unitsFor(length: number): Units {
  if (kept.codes.length > length + PADDING) return kept;
  const known = larger?.deref();
  if (known && known.codes.length > length + PADDING) return known;
  // With room to spare, or a run of growing texts would allocate for each.
  const units = new Units(length + (length >> 2) + PADDING * 2);
  if (length <= LONGEST_KEPT) kept = units;
  else larger = new WeakRef(units);
  return units;
}

/** The copy is valid until the next call. No user code runs while a scanner is at work, so scanners can share it. */
export function copyToUnits(text: string): Units {
  const units = unitsFor(text.length);
  units.load(text);
  return units;
}
