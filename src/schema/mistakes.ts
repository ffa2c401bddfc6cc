// Turns Ajv's failures into mistakes: one for each thing that the user has to change.
import type { ErrorObject } from 'ajv';
import type { Path } from '../text/value.js';
import { exactMember, fingerprint } from './exact-numbers.js';
import type { Alternatives } from './validator.js';
import { type Choices, describeChoices, describeFailure, describeUnknownKey, listed, nearest, shown } from './words.js';

export interface Mistake {
  path: Path;
  /** It lies in the last key of the path, and not in that key's value. */
  isAtKey: boolean;
  message: string;
}

/** A failure that says more than Ajv's: it may stand for those of several branches. */
interface Failure extends Pick<ErrorObject, 'keyword' | 'instancePath' | 'params' | 'parentSchema' | 'schema'> {
  choices?: Choices;
}

/** `holder` is an array of the one value that was checked. */
export function findMistakes(errors: ErrorObject[], holder: unknown[]): Mistake[] {
  const byPlace = new Map<string, Failure[]>();
  for (const failure of resolveAll(errors)) {
    const here = byPlace.get(failure.instancePath);
    if (here) here.push(failure);
    else byPlace.set(failure.instancePath, [failure]);
  }
  return [...byPlace].flatMap(([pointer, failures]) => mistakesAt(follow(pointer, holder), failures));
}

function withChoices(error: Failure): Failure {
  const { keyword, params } = error;
  if (keyword === 'type') return { ...error, choices: { types: [params.type].flat(), values: [] } };
  if (keyword === 'false schema') return { ...error, choices: { types: [], values: [] } };
  return params.allowed ? { ...error, choices: { types: [], values: params.allowed } } : error;
}

function isUnmatched({ keyword, params }: Failure): boolean {
  return (keyword === 'anyOf' || keyword === 'oneOf') && params.passes === 0;
}

/** Replaces each failed `anyOf` and `oneOf` by the failures of the branch that was probably meant. */
function resolveAll(errors: Failure[]): Failure[] {
  return errors.flatMap((error) =>
    isUnmatched(error) ? resolveAll(chooseBranch(error.instancePath, branchesOf(error))) : withChoices(error),
  );
}

/** A branch that is itself a choice counts as its own branches. */
function branchesOf(error: Failure): Failure[][] {
  return (error.params as Alternatives).listBranches().flatMap((errors) => {
    const [only] = errors;
    const isChoice = errors.length === 1 && isUnmatched(only) && only.instancePath === error.instancePath;
    return isChoice ? branchesOf(only) : [errors.map(withChoices)];
  });
}

/** The failure that says what may stand at a place. A list of values says more than a type. */
function choiceAt(place: string, failures: Failure[]): Failure | undefined {
  const here = failures.filter(({ instancePath, choices }) => choices && instancePath === place);
  return here.find(({ choices }) => choices?.values.length) ?? here[0];
}

function mergeChoices(place: string, branches: Failure[][]): Failure {
  const all = branches.flatMap((failures) => choiceAt(place, failures)?.choices ?? []);
  const choices = { types: all.flatMap(({ types }) => types), values: all.flatMap(({ values }) => values) };
  return { keyword: 'choices', instancePath: place, params: {}, choices };
}

function chooseBranch(place: string, branches: Failure[][]): Failure[] {
  const candidates = branches.filter((failures) => !choiceAt(place, failures));
  if (candidates.length === 0) return [mergeChoices(place, branches)];

  // A tag is a member such as `"type": "circle"`, which tells the branches apart.
  const isWrongTag = ({ instancePath, choices }: Failure): boolean =>
    Boolean(choices?.values.length) && instancePath.lastIndexOf('/') === place.length;
  const unknownTag = candidates[0].filter(isWrongTag).find(({ instancePath }) => {
    const wanted = candidates.map((failures) => choiceAt(instancePath, failures)?.choices?.values);
    return wanted.every((values) => values?.length) && new Set(wanted.map(fingerprint)).size > 1;
  });
  if (unknownTag) return [mergeChoices(unknownTag.instancePath, candidates)];

  const hasOtherTag = (failure: Failure): boolean => isWrongTag(failure) && failure.choices?.values.length === 1;
  const concernsShape = ({ instancePath }: Failure): boolean => instancePath === place;
  const closest = [hasOtherTag, concernsShape, () => true].reduce(withFewest, candidates);
  const [[first]] = closest;
  const isAlike = closest.every((failures) => failures.length === 1 && failures[0].instancePath === first.instancePath);
  if (isAlike && closest.every(([{ choices }]) => choices)) return [mergeChoices(first.instancePath, closest)];
  if (isAlike && closest.every(([{ keyword }]) => keyword === 'required')) {
    return [{ ...first, params: { missingKeys: closest.map(([{ params }]) => params.missingProperty) } }];
  }
  return closest[0];
}

function withFewest(branches: Failure[][], counts: (failure: Failure) => boolean): Failure[][] {
  const totals = branches.map((failures) => failures.filter(counts).length);
  const least = Math.min(...totals);
  return branches.filter((_, index) => totals[index] === least);
}

/** The path and the value that a JSON Pointer leads to. */
function follow(pointer: string, holder: unknown[]): { path: Path; value: unknown } {
  let value = exactMember(holder, 0);
  const path = pointer
    .split('/')
    .slice(1)
    .map((step) => {
      const key = Array.isArray(value) ? Number(step) : step.replaceAll('~1', '/').replaceAll('~0', '~');
      value = exactMember(value as object, key);
      return key;
    });
  return { path, value };
}

function mistakesAt({ path, value }: { path: Path; value: unknown }, failures: Failure[]): Mistake[] {
  const atValue = (message: string, ...steps: Path): Mistake => ({
    path: [...path, ...steps],
    isAtKey: false,
    message,
  });
  const atKey = (message: string, key: string): Mistake => ({ path: [...path, key], isAtKey: true, message });
  // Where the value is of the wrong kind, nothing else about it matters.
  const choices = choiceAt(failures[0].instancePath, failures)?.choices;
  if (choices) {
    const isBanned = choices.types.length + choices.values.length === 0 && typeof path.at(-1) === 'string';
    return [
      isBanned
        ? { path, isAtKey: true, message: describeUnknownKey(String(path.at(-1))) }
        : atValue(describeChoices(choices, value)),
    ];
  }

  // A misspelled key is one mistake, though it is both unknown and missing.
  const meantKeys = new Set<string | undefined>();
  const unknownKeys = failures.flatMap(({ params, parentSchema }) => {
    const key: string | undefined = params.additionalProperty ?? params.unevaluatedProperty;
    if (key === undefined) return [];
    const absent = Object.keys(parentSchema?.properties ?? {}).filter((name) => !Object.hasOwn(value as object, name));
    const meant = nearest(key, absent);
    meantKeys.add(meant);
    return atKey(describeUnknownKey(key, meant), key);
  });
  const others = failures.flatMap((failure): Mistake | Mistake[] => {
    const { keyword, params } = failure;
    if (keyword === 'additionalProperties' || keyword === 'unevaluatedProperties') return [];
    if (keyword === 'required') {
      const keys: string[] = [...new Set<string>(params.missingKeys ?? [params.missingProperty])];
      return keys.some((key) => meantKeys.has(key))
        ? []
        : atValue(`The key ${listed(keys.map(shown))} is missing: add it`);
    }
    if (params.missingProperty !== undefined) {
      return atKey(
        `This key needs ${shown(params.missingProperty)} beside it: add that, or remove this`,
        params.property,
      );
    }
    if (keyword === 'uniqueItems') {
      return params.repeats.map(([index, first]: number[]) =>
        atValue(`This repeats item [${first}]: remove one`, index),
      );
    }
    if (keyword === 'propertyNames') {
      return params.keys.map((key: string) => {
        const [{ message }] = findMistakes(params.list(key), [key]);
        return atKey(`The key is not allowed. ${message}`, key);
      });
    }
    return atValue(describeFailure(failure, value));
  });
  // A string that is too short and misses its pattern needs one change.
  if (typeof value !== 'object') return others.slice(0, 1);
  return [...new Map([...unknownKeys, ...others].map((one) => [`${one.path.at(-1)} ${one.message}`, one])).values()];
}
