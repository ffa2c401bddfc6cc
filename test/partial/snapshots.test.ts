import { expect, test } from 'vitest';
import { PartialParser, parse } from '../../src/core.js';

test.each([1, 4, 700])(
  'snapshots of a wide object, in pieces of %i, are plain objects that share what is finished',
  (length) => {
    const keys = Array.from({ length: 120 }, (_, index) => `k${index}`);
    const members = [...keys, '__proto__', 'toString', '1000', '7', 'k50'].map(
      (key, index) => `"${key}": [${index}, "ab"]`,
    );
    const text = `[{${members.join()}}, 0]`;
    const parser = new PartialParser();
    const taken = [];
    for (let at = 0; at < text.length; at += length) {
      parser.push(text.slice(at, at + length));
      const [object = {}] = parser.snapshot() as object[];
      expect(Object.getPrototypeOf(object)).toBe(Object.prototype);
      taken.push([object, JSON.stringify((parser.value as object[])[0] ?? {})]);
    }
    for (const [object, shown] of taken) expect(JSON.stringify(object)).toBe(shown);
    const [last] = taken.at(-1);
    expect(JSON.stringify([last, 0])).toBe(JSON.stringify(parse(text)));
    expect(taken.find(([object]) => 'k41' in object)[0].k40).toBe(last.k40);
  },
);
