// Turns failures into mistakes: one for each thing that the user has to change.
import type { Path } from '../text/value.js';
import { fingerprint, type Key } from './exact-values.js';
import { type Failure, type FailureLister, Position, Visits } from './failures.js';
import type { Subschema } from './subschema.js';
import { type Choices, describeChoices, describeUnknownKey, listed, nearest, shown } from './words.js';

export interface Mistake {
  path: Path;
  /** It lies in the last key of the path, and not in that key's value. */
  isAtKey: boolean;
  message: string;
  /** It is an item that `uniqueItems` refuses. */
  isRepeat?: true;
}

/** The list ends at this many failures, or sooner once the steps of their paths and the branches compared are this many. */
const MOST_FAILURES = 100_000;
const MOST_STEPS = 1_000_000;
/** The branches of a choice are compared by their first failures. */
const MOST_COMPARED = 200;

export function findMistakes(lister: FailureLister, schema: Subschema, value: unknown): Mistake[] {
  const byPosition = new Map<Position, Failure[]>();
  const ending: Mistake[] = [];
  let [count, steps] = [0, 0];
  const failures = lister.list(schema, new Position(value));
  for (const failure of inClosestBranches(lister, failures, (branches) => (steps += branches))) {
    if (count++ === MOST_FAILURES || (steps > MOST_STEPS && count > 1)) {
      const message = 'From here on, the value has more mistakes than can be listed';
      ending.push({ path: failure.at.path, isAtKey: false, message });
      break;
    }
    steps += failure.at.depth;
    const here = byPosition.get(failure.at);
    if (here) here.push(failure);
    else byPosition.set(failure.at, [failure]);
  }
  return [...byPosition].flatMap(([at, failures]) => mistakesAt(at, failures, lister)).concat(ending);
}

/** Replaces each failed `anyOf` and `oneOf` by the failures of the branch that was probably meant. */
function* inClosestBranches(
  lister: FailureLister,
  failures: Iterator<Failure>,
  onCompared: (branches: number) => void,
): Generator<Failure> {
  const replaced = new Visits<Subschema[]>();
  const open = [failures];
  while (open.length > 0) {
    const { done, value: failure } = open[open.length - 1].next();
    if (done) open.pop();
    else if (failure.kind !== 'no-branch') yield failure;
    else if (replaced.isFirst(failure.branches, failure.at)) {
      const branches = branchesOf(lister, failure.branches, failure.at);
      onCompared(branches.size);
      const chosen = chooseBranch(failure.at, [...branches.keys()]);
      const rest = branches.get(chosen);
      if (rest) open.push(rest);
      open.push(chosen.values());
    }
  }
}

/** The first failures of each branch, mapped to its others. A branch that is itself a choice counts as its own branches. */
function branchesOf(lister: FailureLister, schemas: Subschema[], at: Position): Map<Failure[], Iterator<Failure>> {
  const branches = new Map<Failure[], Iterator<Failure>>();
  const entered = new Set<Subschema[]>();
  const enter = (choice: Subschema[]) => {
    entered.add(choice);
    for (const schema of choice) {
      const rest = lister.list(schema, at);
      const first: Failure[] = [];
      for (let next = rest.next(); !next.done; next = rest.next()) if (first.push(next.value) === MOST_COMPARED) break;
      const [only] = first;
      if (first.length !== 1 || only.kind !== 'no-branch' || only.at !== at) branches.set(first, rest);
      else if (!entered.has(only.branches)) enter(only.branches);
    }
  };
  enter(schemas);
  return branches;
}

/** What may stand at a position, if a failure says so. A list of values says more than a type. */
function choicesAt(at: Position, failures: Failure[]): Choices | undefined {
  const here = failures.flatMap((failure) => (failure.kind === 'choices' && failure.at === at ? failure.choices : []));
  return here.find(({ values }) => values.length > 0) ?? here[0];
}

function mergeChoices(at: Position, branches: Failure[][], patterns: string[] = []): Failure[] {
  const all = branches.flatMap((failures) => choicesAt(at, failures) ?? []);
  const choices = { types: all.flatMap(({ types }) => types), values: all.flatMap(({ values }) => values), patterns };
  return [{ kind: 'choices', at, choices }];
}

function chooseBranch(at: Position, branches: Failure[][]): Failure[] {
  const candidates = branches.filter((failures) => !choicesAt(at, failures));
  if (candidates.length === 0) return mergeChoices(at, branches);

  // Beside a list of words, a pattern mostly allows the same words in another case, and the list is the better help.
  const { value } = at;
  const words = branches.flatMap((failures) => choicesAt(at, failures)?.values ?? []);
  if (typeof value === 'string' && words.some((word) => typeof word === 'string')) {
    const patterns = candidates.flatMap(([first]) => (first.kind === 'other' && first.pattern) || []);
    if (patterns.length === candidates.length || nearest(value, words)) return mergeChoices(at, branches, patterns);
  }

  // A tag is a member such as `"type": "circle"`, which tells the branches apart.
  const tagValues = (failure: Failure): number =>
    failure.kind === 'choices' && failure.at.parent === at ? failure.choices.values.length : 0;
  const unknownTag = candidates[0].filter(tagValues).find((tag) => {
    const wanted = candidates.map((failures) => choicesAt(tag.at, failures)?.values);
    return wanted.every((values) => values?.length) && new Set(wanted.map(fingerprint)).size > 1;
  });
  if (unknownTag) return mergeChoices(unknownTag.at, candidates);

  const hasOtherTag = (failure: Failure): boolean => tagValues(failure) === 1;
  const concernsShape = (failure: Failure): boolean => failure.at === at;
  const closest = [hasOtherTag, concernsShape, () => true].reduce(withFewest, candidates);
  const [[first]] = closest;
  const isAlike = closest.every(([one, other]) => !other && one.at === first.at && one.kind === first.kind);
  if (isAlike && first.kind === 'choices') return mergeChoices(first.at, closest);
  if (isAlike && first.kind === 'missing-key') {
    return [{ ...first, anyOf: closest.flatMap(([one]) => (one.kind === 'missing-key' ? one.anyOf : [])) }];
  }
  return closest[0];
}

function withFewest(branches: Failure[][], counts: (failure: Failure) => boolean): Failure[][] {
  const totals = branches.map((failures) => failures.filter(counts).length);
  const least = totals.reduce((one, other) => Math.min(one, other));
  return branches.filter((_, index) => totals[index] === least);
}

function mistakesAt(at: Position, failures: Failure[], lister: FailureLister): Mistake[] {
  const { path, value } = at;
  const mistake = (message: string, key?: Key): Mistake => ({
    path: key === undefined ? path : [...path, key],
    isAtKey: typeof key === 'string',
    message,
  });
  // Where the value is of the wrong kind, nothing else about it matters.
  const choices = choicesAt(at, failures);
  if (choices) {
    const isBanned = choices.types.length + choices.values.length === 0 && typeof at.key === 'string';
    return [
      isBanned
        ? { path, isAtKey: true, message: describeUnknownKey(at.key) }
        : mistake(describeChoices(choices, value)),
    ];
  }

  // A misspelled key is one mistake, though it is both unknown and missing.
  const meantKeys = new Set<string | undefined>();
  const unknownKeys = failures.flatMap((failure) => {
    if (failure.kind !== 'unknown-key') return [];
    const known = failure.knownTo.flatMap(({ properties }) => [...properties.keys()]);
    const absent = known.filter((name) => !Object.hasOwn(value as object, name));
    const meant = nearest(failure.key, absent);
    meantKeys.add(meant);
    return mistake(describeUnknownKey(failure.key, meant), failure.key);
  });
  const others = failures.flatMap((failure) => {
    if (failure.kind === 'other') return { ...mistake(failure.message, failure.key), isRepeat: failure.isRepeat };
    if (failure.kind === 'key-name') {
      const [{ message }] = findMistakes(lister, failure.schema, failure.key);
      return mistake(`The key is not allowed. ${message}`, failure.key);
    }
    if (failure.kind !== 'missing-key' || failure.anyOf.some((key) => meantKeys.has(key))) return [];
    return mistake(`The key ${listed([...new Set(failure.anyOf)].map(shown))} is missing: add it`);
  });
  // A string that is too short and misses its pattern needs one change.
  if (typeof value !== 'object') return others.slice(0, 1);
  return [...new Map([...unknownKeys, ...others].map((one) => [`${one.path.at(-1)} ${one.message}`, one])).values()];
}
