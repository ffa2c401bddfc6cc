// What a strategy tells the diagnosis that it did, and what the diagnosis remembers of that for the next mistake.

export const enum Did {
  /** Gave the grammar the lexeme as a token, respelled if need be: `True`, or `;` for a comma. */
  Took,
  /** Put in, dropped or changed the punctuation that kept the lexeme from fitting: `[1 2]`, `[1}`. */
  Restructured,
  /** Passed over text that the grammar never sees, such as a comment. */
  Skipped,
  /** Changed its mind about the token before: `'it'` goes on in `'it's'`. */
  Reread,
  /** Found nothing more that is worth reading. */
  Stopped,
}

export interface History {
  /** The last recovery was a guess, so a token that does not fit after it is no new mistake. */
  isUnsure?: boolean;
  /** Punctuation was put in before the next lexeme. If that is misspelled too, it is a new mistake at the same place. */
  isPlaceMended?: boolean;
  /** An earlier mistake accounts for brackets that the end leaves open. */
  mayEndOpen?: boolean;
  /** Reading is between the markers of a merge conflict, where nothing is reported or fixed. */
  isInConflict?: boolean;
  /** No token that ends before this offset is read again, which keeps the pass linear. */
  rereadUntil: number;
}

/** What a strategy did, with whatever it adds to the history. */
export interface Outcome extends Readonly<Partial<History>> {
  readonly did: Did;
}

export const TOOK: Outcome = { did: Did.Took };
export const SKIPPED: Outcome = { did: Did.Skipped };
export const REREAD: Outcome = { did: Did.Reread };
export const STOPPED: Outcome = { did: Did.Stopped };

export function remember(history: History, outcome: Outcome): void {
  // Doubts about a place last until the grammar has moved on from it.
  if (outcome.did === Did.Took || outcome.did === Did.Restructured) history.isUnsure = history.isPlaceMended = false;
  history.isUnsure ||= outcome.isUnsure;
  history.isPlaceMended ||= outcome.isPlaceMended;
  history.mayEndOpen ||= outcome.mayEndOpen;
  history.isInConflict = outcome.isInConflict ?? history.isInConflict;
  history.rereadUntil = outcome.rereadUntil ?? history.rereadUntil;
}
