/** Letters can take four bytes each, and a file name 255. */
const MOST_LETTERS = 60;
const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|(?:com|lpt)\p{N})$/iu;

/**
 * Gives a function that turns each name into a file name that is safe on every system. Many systems ignore case, so
 * after `value.svg` the name `Value` gets `Value-2.svg`.
 */
export function fileNamer(): (name: string) => string {
  const taken = new Set<string>();
  const folded = (stem: string): string => stem.normalize('NFKC').toLowerCase().toUpperCase();
  return (name) => {
    const letters = [...name.replace(/[^\p{L}\p{N}_-]|^-/gu, '_')].slice(0, MOST_LETTERS).join('');
    const safe = letters === '' || WINDOWS_DEVICE.test(letters) ? `${letters}_` : letters;
    let stem = safe;
    for (let count = 2; taken.has(folded(stem)); count++) stem = `${safe}-${count}`;
    taken.add(folded(stem));
    return `${stem}.svg`;
  };
}
