import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { validate } from '../../src/index.js';
import { LIMITS } from '../../src/text/limits.js';
import { ROOT } from '../support/processes.js';

const page = readFileSync(`${ROOT}docs/errors.md`, 'utf8');
const captured = (text, pattern) => Array.from(text.matchAll(pattern), ([, ...groups]) => groups);

test('the manual lists every code, and no other', () => {
  const source = readFileSync(`${ROOT}src/text/errors.ts`, 'utf8');
  expect(captured(page, /^\| `([a-z-]+)` /gm).sort()).toEqual(captured(source, /^ {2}\| '(.+)'/gm).sort());
});

test('each example has its mistake alone', () => {
  const examples = captured(page.slice(0, page.indexOf('## Limits')), /^\| `([a-z-]+)` \| `(.+?)` \|/gm);
  expect(examples.length).toBeGreaterThan(20);
  for (const [code, text] of examples)
    expect(
      validate(text).map((found) => found.code),
      text,
    ).toEqual([code]);
});

test('each limit has its default', () => {
  for (const [name, { code, byDefault }] of Object.entries(LIMITS)) {
    expect(page).toContain(`| \`${code}\` | \`${name}\` | ${byDefault.toLocaleString('en')} |`);
  }
});
