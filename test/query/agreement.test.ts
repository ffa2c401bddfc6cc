import { expect, test } from 'vitest';
import { chunked } from '../../conformance/random.js';
import { query, selectSync, stringify } from '../../src/core.js';
import { PathState } from '../../src/query/matcher.js';
import { parsePath } from '../../src/query/path.js';
import { parseWhere } from '../../src/query/where.js';
import { isContainer } from '../../src/text/value.js';
import { forSeeds } from '../support/checks.js';
import { randomPath, randomTest, smallDocument } from './random-paths.js';

const sorted = (matches) => matches.map((match) => stringify(match)).sort();

test.each([false, true])('select finds what query finds, order apart; trusted: %s', (trusted) => {
  let answered = 0;
  forSeeds(1500, (random) => {
    const [document, path] = [smallDocument(random), randomPath(random)];
    const chunks = chunked(Buffer.from(stringify(document)), () => 1 + random(200));
    const matches = sorted(query(document, path));
    expect(sorted([...selectSync(chunks, path, { trusted })]), path).toEqual(matches);
    if (matches.length > 0) answered++;
  });
  expect(answered).toBeGreaterThan(400);
});

test("the default dialect gives the standard's matches without their repeats", () => {
  let repeated = 0;
  forSeeds(1500, (random) => {
    const [document, path] = [smallDocument(random), randomPath(random)];
    const standard = sorted(query(document, path, { dialect: 'rfc9535' }));
    const distinct = [...new Set(standard)];
    expect(sorted(query(document, path)), path).toEqual(distinct);
    if (distinct.length < standard.length) repeated++;
  });
  expect(repeated).toBeGreaterThan(100);
});

test('a filter gives the same verdict on the members that it says it reads', () => {
  const only = (value, reads) => {
    if (reads === 'all') return value;
    if (reads === 'outline') {
      if (Array.isArray(value)) return new Array(value.length);
      return isContainer(value) ? Object.fromEntries(Object.keys(value).map((key) => [key, null])) : value;
    }
    if (value === null || typeof value !== 'object' || Array.isArray(value)) return null;
    const members = Object.entries(value).filter(([key]) => reads.has(key));
    return Object.fromEntries(members.map(([key, member]) => [key, only(member, reads.get(key))]));
  };
  forSeeds(3000, (random) => {
    const [document, text] = [smallDocument(random), randomTest(random)];
    const where = parseWhere(text);
    expect(where.test(only(document, where.reads)), text).toBe(query([document], `[?${text}]`).length === 1);
  });
  const a = new Map().set('b', 'outline').set('c', new Map());
  expect(parseWhere('@.a.b == 1 && @.a.c && @.d[0].e').reads).toEqual(new Map().set('a', a).set('d', 'all'));
});

test("an element's state is certain once fromEnd more follow, and stays the same after steadyFrom", () => {
  const bounds = ['', -3, -1, 0, 2, 5];
  const slices = bounds.flatMap((start) => bounds.flatMap((end) => [0, 1, 2].map((step) => `${start}:${end}:${step}`)));
  for (const selector of [...slices, -2, 3, '1,-3']) {
    const state = PathState.start(parsePath(`[${selector}]`, 'stream'));
    for (let length = 0; length < 10; length++) {
      for (let index = 0; index < length; index++) {
        const certain = state.atIndex(index, length);
        if (index + state.fromEnd < length) expect(state.atIndex(index) === certain, `${selector}`).toBe(true);
        if (index >= state.steadyFrom) expect(state.atIndex(1e6) === certain, `${selector}`).toBe(true);
      }
    }
  }
});

test('a path with very many states stays right once it stops remembering them', () => {
  forSeeds(1, (random) => {
    const keys = Array.from({ length: 10_000 }, () => (random(2) ? 'a' : 'b'));
    let state = PathState.start(parsePath(`..a${'.*'.repeat(20)}`, 'stream'));
    const matched = keys.map((key) => {
      state = state.atKey(key);
      return state.isMatch;
    });
    expect(matched).toEqual(keys.map((_, index) => keys[index - 20] === 'a'));
    expect(state.known.size).toBeLessThan(5000);
  });
});
