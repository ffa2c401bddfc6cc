/**
 * What any step of reading gives when the bytes have run out. Give the decoder another chunk, or tell it that there is
 * none, and make the same call again.
 */
export const NEEDS_INPUT = undefined;
export type NeedsInput = typeof NEEDS_INPUT;
