import { type Diagnostic, isError } from '../../text/errors.js';

/** Collects diagnostics up to a limit. Warnings give way to errors, so a flood of them cannot hide a verdict. */
export class Report {
  readonly #found: Diagnostic[] = [];
  readonly #limit: number;
  #errorCount = 0;
  #lastErrorOffset = -1;

  /** Without `keepsErrors` it only counts them, for a caller that takes each through `onSettled`. */
  constructor(
    limit: number,
    private readonly keepsErrors = true,
  ) {
    this.#limit = limit;
  }

  /** One past the limit is collected, to know whether any were left out. */
  get isFull(): boolean {
    return this.#errorCount > this.#limit || (this.#limit === 1 && this.hasErrors);
  }

  get hasErrors(): boolean {
    return this.#errorCount > 0;
  }

  get takesWarnings(): boolean {
    return this.#found.length - this.#errorCount <= this.#limit;
  }

  /** Of two errors at one place, the second follows from the first, and is left out. */
  add(diagnostic: Diagnostic): void {
    if (diagnostic.severity === 'warning') this.#found.push(diagnostic);
    else if (diagnostic.offset !== this.#lastErrorOffset) this.reserve(diagnostic);
  }

  /** For errors that are distinct even where they share a place. */
  addAll(errors: Diagnostic[]): void {
    for (const error of errors) this.reserve(error);
  }

  /** Counts an error whose fix is not known yet. Gives the index to `fill`, or -1 if the error is not kept. */
  reserve(error: Diagnostic): number {
    if (this.isFull) return -1;
    this.#errorCount++;
    this.#lastErrorOffset = error.offset;
    return this.keepsErrors ? this.#found.push(error) - 1 : -1;
  }

  /** Puts the finished diagnostic in the place that was reserved for it. */
  fill(index: number, finished: Diagnostic): void {
    if (index >= 0) this.#found[index] = finished;
  }

  /** If there are too many, and room for it, the last one says so. */
  list(): Diagnostic[] {
    // In the order of the text, but no error overtakes the first found, which is the one that `parse` and a reader throw.
    const first = this.#found.find(isError)?.offset ?? 0;
    const rank = ({ severity, offset }: Diagnostic): number =>
      severity === 'error' ? Math.max(offset, first) : offset;
    const found = this.#found.sort((one, other) => rank(one) - rank(other));
    if (found.length <= this.#limit) return found;
    const ranked = ['error', 'warning'].flatMap((wanted) => found.filter(({ severity }) => severity === wanted));
    if (this.#limit === 1) return [ranked[0]];
    const kept = new Set(ranked.slice(0, this.#limit - 1));
    const message = `The list stops at ${this.#limit} diagnostics, and more start here: raise maxDiagnostics to see them`;
    const { fix: _, ...next } = ranked[kept.size];
    return [...found.filter((one) => kept.has(one)), { ...next, code: 'max-diagnostics', message }];
  }
}
