// `pick` and `columns` give what taking the same members from `parse`'s value does, however the text is spelled or cut.
import { describe, expect, test } from 'vitest';
import { chunked } from '../../conformance/random.js';
import { readerSettings } from '../../src/bytes/settings.js';
import { format, parse, query, select, selectSync, toJson } from '../../src/core.js';
import { projectionOf } from '../../src/select/parse-projection.js';
import { Selection } from '../../src/select/selection.js';
import { isContainer } from '../../src/text/value.js';
import { collect, forSeeds, thrown, valuesOf } from '../support/checks.js';
import { struple } from '../support/command.js';
import { pick } from '../support/documents.js';
import { randomRows } from '../support/rows.js';
import { outcome, SEEDS } from '../support/streams.js';

const isObject = (value) => isContainer(value) && !Array.isArray(value);

function memberAt(value, [step, ...rest]) {
  if (step === undefined) return value;
  if (typeof step === 'number') return Array.isArray(value) ? memberAt(value.at(step), rest) : undefined;
  return isObject(value) && Object.hasOwn(value, step) ? memberAt(value[step], rest) : undefined;
}

function picked(value, paths) {
  const entries = Object.entries(isObject(value) ? value : {}).flatMap(([key, member]) => {
    const inner = paths.filter(([first]) => first === key).map((path) => path.slice(1));
    if (inner.some((path) => path.length === 0)) return [[key, member]];
    const part = picked(member, inner);
    return Object.keys(part).length > 0 ? [[key, part]] : [];
  });
  return Object.fromEntries(entries);
}

function randomJob(random) {
  const { text, base, multiple, isJson, paths, elements } = randomRows(random);
  const isPick = random(2) === 0;
  const names = paths.map((path) => (isPick ? path.filter((step) => typeof step === 'string') : path));
  const wanted = names.filter((path) => !isPick || path.length > 0);
  const where = multiple && random(3) === 0 ? '@.a || @.id' : undefined;
  const passing = where ? valuesOf(query(elements, `[?${where}]`)) : elements;
  const deeper = pick(random, ['', '', '', '.a', '.*']);
  const matches = passing.flatMap((element) => valuesOf(query(element, `$${deeper}`)));
  const columns = Object.fromEntries(
    wanted.map((path, index) => [['__proto__', 'é"', 'c'][index] ?? `c${index}`, path]),
  );
  const rowOf = (match) =>
    isPick
      ? picked(match, wanted)
      : Object.fromEntries(Object.entries(columns).map(([name, path]) => [name, memberAt(match, path) ?? null]));
  const options = {
    multiple,
    where,
    dialect: isJson ? 'json' : 'struple',
    ...(isPick ? { pick: wanted } : { columns }),
  };
  return { text, path: base + deeper, options, expected: matches.map(rowOf), isExact: deeper === '' };
}

test('in every spelling and chunk size, with and without the kernel', () => {
  const totals = { bytes: 0, taken: 0, rows: 0 };
  forSeeds(SEEDS * 2, (random) => {
    const { text, path, options, expected, isExact } = randomJob(random);
    const bytes = Buffer.from(text);
    const read = (more, size) => {
      const request = { product: 'values', where: options.where, projection: projectionOf(options) };
      const selection = new Selection(path, readerSettings({ ...options, ...more }), request);
      const { results, error } = outcome(
        selection.tokenizer,
        chunked(bytes, () => size),
        () => selection.next(),
      );
      if (size > 1000 && more.simd) totals.taken += selection.tokenizer.accelerator.taken;
      expect(error).toBeUndefined();
      return results.map(({ path, value }) => [path, toJson(value), value]);
    };
    const portable = read({ simd: false }, pick(random, [1, 7, 300]));
    // Below a record, a repeated key is a match each time, and so not what `query` finds.
    if (isExact) expect(portable.map((row) => row.slice(1))).toEqual(expected.map((row) => [toJson(row), row]));
    expect(read({ simd: true, trusted: random(2) === 0 }, 65_536), path).toEqual(portable);
    expect(read({ simd: true, trusted: random(2) === 0 }, 1 + random(900)), path).toEqual(portable);
    totals.bytes += bytes.length;
    totals.rows += portable.filter(([, json]) => /[1-9a-z]"?[,}]/.test(json.replaceAll('null', ''))).length;
  });
  expect(totals.taken / totals.bytes).toBeGreaterThan(0.7);
  expect(totals.rows).toBeGreaterThan(SEEDS * 10);
});

test('the commands print the same rows from the kernel as without it', async () => {
  const jobs = [];
  forSeeds(SEEDS / 2, (random) => {
    const { text, base, multiple, paths } = randomRows(random);
    const spelled = (path) => `$${path.map((step) => `[${JSON.stringify(step)}]`).join('')}`;
    const columns = ['--columns', paths.map((path, index) => `c${index}=${spelled(path)}`).join()];
    const keys = paths.map((path) => spelled([`${path[0] ?? 'a'}`, ...path.slice(1).map(String)]));
    const output = pick(random, [['-j'], [], ['--quote', 'double']]);
    const args = pick(random, [
      ['get', base, ...columns, ...output],
      ['get', base, '--pick', keys.join(), ...output],
      ['get', base, ...columns, '--to', pick(random, ['csv', 'tsv'])],
      ['get', base, ...columns, '--to', 'csv', '--keep-formulas'],
      ['template', paths.map((path) => `<{${spelled(path)}}>`).join(''), '--missing', '-'],
      ['get', `${base}.*`, pick(random, ['--raw', '--quote=single'])],
      ['convert', '--to', pick(random, ['struple', 'json'])],
    ]);
    jobs.push({ text, args: [...args, ...(multiple ? ['--lines'] : []), ...(random(2) ? ['--trusted'] : [])] });
  });
  for (const { text, args } of jobs) {
    const bytes = Buffer.from(text);
    // The kernel takes only whole items, and no chunk of one byte holds one.
    const byTokens = await struple(args, { stdin: chunked(bytes, () => 1) });
    const byKernel = await struple(args, { stdin: bytes });
    expect(byKernel.stdout, args.join(' ')).toBe(byTokens.stdout);
    expect([byKernel.status, byKernel.stderr.match(/note.*/g)]).toEqual([
      byTokens.status,
      byTokens.stderr.match(/note.*/g),
    ]);
  }
});

test("a template's line is what format gives", async () => {
  const records = Array.from({ length: 40 }, (_, id) => ({ id, user: { name: `it's "${id}"\n` }, tags: [id, 'a b'] }));
  const template = '{id} {{{user.name}}} {tags} {tags[1]} {user}';
  const { stdout } = await struple(['template', template, '--lines'], {
    stdin: records.map((one) => toJson(one)).join('\n'),
  });
  expect(stdout).toBe(records.map((record) => `${format(template, record)}\n`).join(''));
});

describe('the options', () => {
  const text = "{time: 1, user: {name: 'a', id: 9007199254740993}, items: [{sku: 'x'}]}";

  test('keep nesting and order, or make a flat row', async () => {
    expect(toJson(valuesOf(selectSync(text, '$', { pick: ['user.id', 'time', 'absent'] })))).toBe(
      '[{"time":1,"user":{"id":9007199254740993}}]',
    );
    const columns = { sku: 'items[0].sku', last: ['items', -1], absent: 'a.b' };
    expect(await collect(select(text, '$', { columns }))).toEqual([
      { path: [], value: { sku: 'x', last: { sku: 'x' }, absent: null } },
    ]);
  });

  test('give a schema the row', () => {
    const validate = (row) => (row.id > 1 ? { value: row.id } : { issues: [{ message: 'small', path: ['id'] }] });
    const refused = [];
    const options = { multiple: true, columns: { id: 'user.id' }, schema: { '~standard': { validate } } };
    const lines = `${'{user: {id: 2}}\n'.repeat(50)}{user: {id: 1}}\n`;
    const ids = valuesOf(
      selectSync(lines, '$', { ...options, onInvalid: ({ line, path }) => refused.push([line, path]) }),
    );
    expect([ids, refused]).toEqual([new Array(50).fill(2), [[51, ['id']]]]);
  });

  test('take more columns than the kernel has slots', () => {
    const record = Object.fromEntries(Array.from({ length: 400 }, (_, index) => [`k${index}`, index]));
    for (const count of [150, 400]) {
      const columns = Object.fromEntries(
        Object.keys(record)
          .slice(0, count)
          .map((key) => [key, key]),
      );
      const rows = valuesOf(selectSync(toJson([record, record]), '[*]', { columns }));
      expect(rows).toEqual(parse(toJson([record, record], { replacer: Object.keys(columns) })));
    }
  });

  test.each([
    [{ pick: 'a' }, 'invalid-option'],
    [{ columns: ['a'] }, 'invalid-option'],
    [{ pick: ['a'], columns: { a: 'a' } }, 'invalid-option'],
    [{ pick: ['a[0]'] }, 'invalid-path'],
    [{ pick: ['$'] }, 'invalid-path'],
    [{ columns: { a: 'a[*]' } }, 'invalid-path'],
    [{ columns: { a: 1 } }, 'invalid-path'],
  ])('refuse %j', (options, code) => {
    expect(thrown(() => selectSync(text, '$', options).next()).code).toBe(code);
  });
});
