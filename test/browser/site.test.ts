import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useChromium } from './chromium.js';

const SITE = new URL('../../docs/site/dist/', import.meta.url);
const PAGES = [...readdirSync(SITE).filter((name) => name.endsWith('.html')), 'diagrams/index.html'];
const open = useChromium();

async function openPlayground() {
  const { page, problems } = await open(new URL('playground.html', SITE).href);
  const type = async (text) => {
    await page.click('.cm-content');
    await page.keyboard.press('ControlOrMeta+a');
    await page.keyboard.type(text);
  };
  const shown = (selector) => expect.poll(() => page.locator(selector).allTextContents(), { timeout: 20_000 });
  return { page, problems, type, shown };
}

test('valid text gives its JSON and its tree', async () => {
  const { problems, type, shown } = await openPlayground();
  await type('n: 9007199254740993, b: ^AQID');
  await shown('#json').toEqual(['{\n  "n": 9007199254740993,\n  "b": "AQID"\n}']);
  await shown('#status').toEqual(['Valid']);
  await shown('#tree').toEqual([expect.stringMatching(/fragment.*Integer 9007199254740993.*Binary \^AQID/)]);
  expect(problems).toEqual([]);
});

test('broken text gives located diagnostics, which lead to their place', async () => {
  const { page, problems, type, shown } = await openPlayground();
  await type('[1 2,\nNone]');
  await shown('#diagnostics li').toEqual([expect.stringMatching(/^1:4 A comma/), expect.stringMatching(/^2:1 None/)]);
  await shown('.cm-lintRange-error').toEqual(['2', 'None']);
  await shown('#json').toEqual(['']);
  await page.click('#diagnostics li:last-child button');
  await page.keyboard.type('null');
  await shown('#status').toEqual(['1 mistake']);
  expect(problems).toEqual([]);
});

test('the JSON dialect can be chosen', async () => {
  const { page, shown } = await openPlayground();
  await page.check('#json-only');
  await shown('#diagnostics li:first-child').toEqual([expect.stringContaining('bare key')]);
});

test('what is typed stays text', async () => {
  const { page, type, shown } = await openPlayground();
  await type("'<img src=x>': '<b>', '<img src=x>': 1");
  await shown('#diagnostics li').toEqual([expect.stringContaining('Duplicate key "<img src=x>"')]);
  await shown('#json').toEqual([expect.stringMatching(/"<b>".*: 1/s)]);
  expect(await page.locator('main :is(img[src=x], b)').count()).toBe(0);
});

test.each([...PAGES, 'api/index.html'])('%s loads offline, fits a phone, and has no broken link', async (name) => {
  const { page, problems } = await open(new URL(name, SITE).href, { viewport: { width: 360, height: 700 } });
  const links = await page.$$eval('a[href^="."], a[href]:not([href*=":"])', (all) =>
    all.map((link) => new URL(link.getAttribute('href'), location.href).href),
  );
  const broken = links.filter((link) => {
    const url = new URL(link);
    return !existsSync(url) || (url.hash && !readFileSync(url, 'utf8').includes(`id="${url.hash.slice(1)}"`));
  });
  expect([...problems, ...broken]).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
});
