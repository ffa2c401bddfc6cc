export interface Cost {
  /** Processor time, which other work on the machine hardly changes. */
  seconds: number;
  /** How far the process's peak memory rose. */
  bytes: number;
  refusal?: string;
}

/** A linear cost grows by the power 1, and a quadratic one by 2. Caches and the collector account for some more than 1. */
const HIGHEST_POWER = 1.4;
/** A smaller cost is mostly noise, and counts as this much. */
const FLOOR = { seconds: 0.05, bytes: 10e6 };

/** What grew faster than the input, which grew so many `times`, if anything did. */
export function excessGrowth(small: Cost, large: Cost, times: number): string | undefined {
  const most = times ** HIGHEST_POWER;
  const grew = (measure: keyof typeof FLOOR) => large[measure] > most * Math.max(small[measure], FLOOR[measure]);
  if (grew('seconds')) return `time grew from ${small.seconds.toFixed(2)} s to ${large.seconds.toFixed(2)} s`;
  if (grew('bytes'))
    return `memory grew from ${Math.round(small.bytes / 1e6)} MB to ${Math.round(large.bytes / 1e6)} MB`;
  return undefined;
}
