export interface Cost {
  /** Processor time, which other work on the machine hardly changes. */
  seconds: number;
  /** How far the process's peak memory rose. */
  bytes: number;
  refusal?: string;
}

export const GROWTH = 10;
/** A linear cost grows 10 times, and a quadratic one 100 times. Caches and the collector account for some more than 10. */
const MOST_GROWTH = 2.5 * GROWTH;
/** A smaller cost is mostly noise, and counts as this much. */
const FLOOR = { seconds: 0.05, bytes: 10e6 };

/** What grew faster than the input, if anything did. */
export function excessGrowth(small: Cost, large: Cost): string | undefined {
  const grew = (measure: keyof typeof FLOOR) => large[measure] > MOST_GROWTH * Math.max(small[measure], FLOOR[measure]);
  if (grew('seconds')) return `time grew from ${small.seconds.toFixed(2)} s to ${large.seconds.toFixed(2)} s`;
  if (grew('bytes'))
    return `memory grew from ${Math.round(small.bytes / 1e6)} MB to ${Math.round(large.bytes / 1e6)} MB`;
  return undefined;
}
