import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useChromium } from './chromium.js';
import { playgroundIn, SITE } from './site.js';

const PAGES = [...readdirSync(SITE).filter((name) => name.endsWith('.html')), 'diagrams/index.html'];
const open = useChromium();

const openPlayground = () => playgroundIn(open);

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
  await page.click('#diagnostics li:last-child .place');
  await page.keyboard.type('null');
  await shown('#status').toEqual(['1 mistake']);
  expect(problems).toEqual([]);
});

test('the JSON dialect can be chosen', async () => {
  const { page, shown } = await openPlayground();
  await page.selectOption('#dialect', 'json');
  await shown('#diagnostics li:first-child').toEqual([expect.stringContaining('bare key')]);
});

test('JSONC takes comments and trailing commas, which the other dialects refuse', async () => {
  const { page, problems, type, shown } = await openPlayground();
  await type('{"a": 1.10, /* soon */ "b": [2,]}');
  await shown('#status').toEqual(['2 mistakes']);
  await page.selectOption('#dialect', 'jsonc');
  await shown('#json').toEqual([expect.stringMatching(/^\{\s+"a": 1\.10,\s+"b": \[\s*2\s*\]\s+\}$/)]);
  await shown('.token-comment').toEqual(['/* soon */']);
  expect(problems).toEqual([]);
});

test('a fix is applied from the list, or from the tooltip of its diagnostic', async () => {
  const { page, problems, type, shown } = await openPlayground();
  await type('[True, 1 2]');
  await shown('#diagnostics .fix').toEqual(['Change to true', 'Insert , (unsafe)']);
  await page.click('#diagnostics li:last-child .fix');
  await shown('.cm-content').toEqual(['[True, 1, 2]']);
  await shown('#status').toEqual(['1 mistake']);
  await page.hover('.cm-lint-marker');
  await page.click('.cm-diagnosticAction');
  await shown('.cm-content').toEqual(['[true, 1, 2]']);
  await shown('#status').toEqual(['Valid']);
  expect(problems).toEqual([]);
});

test('all the safe fixes are applied at once, and the unsafe one is left', async () => {
  const { page, type, shown } = await openPlayground();
  await type('[0x1F, 1 2,]');
  await shown('#status').toEqual(['3 mistakes']);
  await page.click('#fix-all');
  await shown('.cm-content').toEqual(['[31, 1 2]']);
  await expect.poll(() => page.isHidden('#fix-all')).toBe(true);
});

test('a filter lists its matches, and follows the text', async () => {
  const { page, problems, type, shown } = await openPlayground();
  await page.fill('#path', 'rows[?@.id > 9007199254740992].name');
  await type("rows: [{id: 9007199254740992, name: 'a'}, {id: 9007199254740993, name: '<b>'}]");
  await shown('#matches li').toEqual(["$.rows[1].name '<b>'"]);
  await type('rows: []');
  await shown('#match-status').toEqual(['0 matches']);
  await page.fill('#path', 'rows[');
  await shown('#match-status.error').toEqual([expect.stringContaining('rows[')]);
  expect(problems).toEqual([]);
});

test('a replay shows the value growing, and then whole', async () => {
  const { page, problems, type, shown } = await openPlayground();
  await type("{id: 9007199254740993, text: 'one two three four five six'}");
  await page.evaluate(() => {
    const view = document.getElementById('growing');
    window.seen = [];
    new MutationObserver(() => window.seen.push(view.textContent)).observe(view, { childList: true });
  });
  await page.click('#replay');
  await shown('#replay-status').toEqual(['The value is whole.']);
  const seen = await page.evaluate(() => window.seen);
  expect(seen).toContainEqual(expect.stringMatching(/id: 9007199254740993\n}$/));
  expect(seen).toContainEqual(expect.stringMatching(/text: 'one two[ thre]*'/));
  expect(seen.at(-1)).toContain("five six'");
  await type('[1, 2');
  await page.click('#replay');
  await shown('#replay-status.error').toEqual([expect.stringContaining('cut off')]);
  expect(problems).toEqual([]);
});

test('the navigation holds every page of the manual, and code is highlighted', async () => {
  const { page } = await open(new URL('language.html', SITE).href);
  const manual = ['../..', '../../contributing']
    .flatMap((folder) => readdirSync(new URL(folder, SITE)))
    .filter((name) => name.endsWith('.md'));
  const links = await page.$$eval('nav a', (all) => all.map((link) => link.getAttribute('href')));
  expect(links).toEqual(expect.arrayContaining(manual.map((name) => name.replace(/md$/, 'html'))));
  expect(await page.locator('pre .token-key').allTextContents()).toContain('id');
  await page.click('nav a[href="extending.html"]');
  await page.waitForURL(/extending/);
  expect(await page.locator('pre .hljs-keyword').allTextContents()).toContain('import');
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
