import { LLkLookaheadStrategy } from 'chevrotain';
import { LLStarLookaheadStrategy } from 'chevrotain-allstar';

type Decision = Parameters<LLStarLookaheadStrategy['buildLookaheadForAlternation']>[0];
type Prediction = ReturnType<LLStarLookaheadStrategy['buildLookaheadForAlternation']>;

/**
 * ALL(*), where an ambiguity is an error, and a document is a fragment or not by its first two tokens. Left to itself,
 * ALL(*) sees a finished value in the `"a"` of `"a": …` and reads the whole member to decide. It caches a state for each
 * new shape of nesting on the way, so input could fill the heap.
 */
export class StrupleLookahead extends LLStarLookaheadStrategy {
  constructor() {
    super({ logging: rejectAmbiguity });
  }

  override buildLookaheadForAlternation(decision: Decision): Prediction {
    if (decision.rule.name !== 'document') return super.buildLookaheadForAlternation(decision);
    return new LLkLookaheadStrategy().buildLookaheadForAlternation({ ...decision, maxLookahead: 2 });
  }
}

function rejectAmbiguity(report: string): never {
  throw new Error(report);
}
