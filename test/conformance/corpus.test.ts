// Real files, which are no part of this project: those that the benchmark reads by default.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { describe, expect, test } from 'vitest';
import { readGenerated } from '../../conformance/paths.js';
import { parse, parseTrusted, query, reformat, selectSync, stringify, toJson } from '../../src/index.js';
import { fileChunks } from '../../src/node.js';
import { struple } from '../support/command.js';

const folder = fileURLToPath(new URL('../../../shared/data/bench/', import.meta.url));
const names = existsSync(folder) ? readdirSync(folder) : [];
const read = (name) => new TextDecoder().decode(readFileSync(folder + name));

describe.skipIf(names.length === 0)('the corpus', () => {
  test.each(names.filter((name) => name.endsWith('.json')))('%s is one value on every path', (name) => {
    const json = read(name);
    const value = parse(json);
    for (const text of [json, stringify(value), reformat(json, { indent: 1 })]) {
      const results = [parse(text), parseTrusted(text), readGenerated(text), [...selectSync(text, '$')][0].value];
      expect(results.map((result) => isDeepStrictEqual(result, value))).toEqual([true, true, true, true]);
    }
    expect(toJson(parse(json, { integers: 'number' })) === JSON.stringify(JSON.parse(json))).toBe(true);
  });

  test("twitter.json's large ids are exact", () => {
    const text = read('twitter.json');
    const spelled = [...text.matchAll(/"id": ?(\d+)/g)].map(([, digits]) => digits).sort();
    for (const document of [parse(text), parseTrusted(text)]) {
      const ids = query(document, '..id').map(({ value }) => value);
      expect(ids.map(String).sort()).toEqual(spelled);
      expect(ids.some((id) => typeof id === 'bigint')).toBe(true);
    }
  });

  test.each([false, true])('select finds episodes and records, trusted: %s', (trusted) => {
    const values = (name, path, multiple) =>
      [...selectSync(fileChunks(folder + name), path, { trusted, multiple })].map(({ value }) => value);
    const episodes = JSON.parse(read('burn_notice.json')).seasons.flatMap((season) => season.episodes);
    expect(episodes).toHaveLength(112);
    expect(values('burn_notice.json', 'seasons[*].episodes[*].name', false)).toEqual(episodes.map(({ name }) => name));
    const lines = read('amazon_cellphones.ndjson').trimEnd().split('\n');
    expect(values('amazon_cellphones.ndjson', '$', true)).toEqual(lines.map((line) => JSON.parse(line)));
  });

  test('a template summarises burn_notice.json', async () => {
    const template = 'Show: {name} ({homepage}), Last episode name: {last_episode_to_air.name}';
    const { stdout } = await struple(['template', template, `${folder}burn_notice.json`]);
    expect(stdout).toBe('Show: Burn Notice (http://usanetwork.com/burnnotice), Last episode name: Reckoning\n');
  });
});
