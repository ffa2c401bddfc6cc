import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { parse, parseCst, validate } from '../../src/index.js';
import { thrown } from '../support/checks.js';

const places = (diagnostics) => diagnostics.map(({ code, line, column }) => `${code} ${line}:${column}`);

describe.each([
  ['Zod', z.object({ name: z.string().trim(), rows: z.array(z.object({ id: z.number() })) })],
  ['Valibot', v.object({ name: v.pipe(v.string(), v.trim()), rows: v.array(v.object({ id: v.number() })) })],
])('%s', (_library, schema) => {
  test("parse gives the schema's output", () => {
    expect(parse("name: ' x ', rows: [], extra: 1", { schema })).toEqual({ name: 'x', rows: [] });
  });

  test('an issue is at its value, or at the object that lacks it', () => {
    const text = "{\n  rows: [{id: 1},\n    {id: 'two'},\n    {}],\n  name: 5\n}";
    const diagnostics = validate(text, { schema });
    expect(places(diagnostics)).toEqual(['schema 3:10', 'schema 4:5', 'schema 5:9']);
    expect(diagnostics[0].message).toMatch(/^\$\.rows\[1\]\.id: /);
    expect(thrown(() => parse(text, { schema }))).toMatchObject({ code: 'schema', line: 3, column: 10, diagnostics });
    expect(parseCst(text, { schema }).diagnostics).toEqual(diagnostics);
  });

  test('of duplicate keys the last is blamed', () => {
    expect(places(validate("name: 'x', rows: [],\nname: 1", { schema }))).toEqual(['duplicate-key 2:1', 'schema 2:7']);
  });

  test('in large input too', () => {
    const text = `name: 'x', rows: [\n${`${'{id: 1},'.padEnd(99)}\n`.repeat(50_000)}{id: null}]`;
    expect(places(validate(text, { schema }))).toEqual(['schema 50002:6']);
  });

  test('broken text is not shown to the schema', () => {
    expect(places(validate('{name: 1,}', { schema }))).toEqual(['trailing-comma 1:9']);
  });
});

test.each([
  ['Zod', z.string().refine(async () => true)],
  [
    'Valibot',
    v.pipeAsync(
      v.string(),
      v.checkAsync(async () => true),
    ),
  ],
])('an asynchronous %s schema gets a clear error', (_library, schema) => {
  expect(thrown(() => parse("'x'", { schema }))).toMatchObject({ name: 'ValueError', code: 'async-schema' });
});

test('the reviver runs before the schema, and what is no schema is refused', () => {
  const reviver = (key, value) => (key === 'at' ? new Date(value) : value);
  expect(parse('at: 0', { reviver, schema: z.object({ at: z.date() }) })).toEqual({ at: new Date(0) });
  expect(() => parse('1', { schema: { type: 'number' } })).toThrow('Standard Schema');
});

test.each([
  ['Zod', z.object({ user: z.strictObject({ id: z.number() }) })],
  ['Valibot', v.object({ user: v.strictObject({ id: v.number() }) })],
])('an unknown key under %s is placed at the key, and each issue has its path', (_library, schema) => {
  expect(validate("user: {id: 'x',\n  nmae: 1}", { schema })).toMatchObject([
    { line: 1, column: 12, path: ['user', 'id'] },
    { line: 2, column: 3, length: 4, path: ['user', 'nmae'] },
  ]);
});
