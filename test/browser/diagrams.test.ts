import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { diagrams, diagramsPage } from '../../src/grammar.js';
import { awkwardParser } from '../diagrams/grammars.js';
import { scratchFile } from '../support/scratch.js';
import { useChromium } from './chromium.js';

const open = useChromium();

/** Runs in the page. */
function findFlaws() {
  const isInside = (inner, outer) =>
    inner.x >= outer.x &&
    inner.y >= outer.y &&
    inner.x + inner.width <= outer.x + outer.width &&
    inner.y + inner.height <= outer.y + outer.height;
  const flaws = [];
  for (const svg of document.querySelectorAll('svg')) {
    const frames = Array.from(svg.querySelectorAll('rect:not(.paper)'), (rect) => rect.getBBox());
    for (const part of svg.querySelectorAll('text, rect, path')) {
      const frame = part.matches('text') && part.parentElement.querySelector(':scope > rect')?.getBBox();
      if (!isInside(part.getBBox(), frame || svg.viewBox.baseVal)) flaws.push(`clipped: ${part.outerHTML}`);
    }
    for (const path of svg.querySelectorAll('path')) {
      const points = Array.from({ length: path.getTotalLength() / 8 }, (_, step) => path.getPointAtLength(step * 8));
      const isUnder = ({ x, y }) =>
        frames.some((frame) => isInside({ x: x - 1, y: y - 1, width: 2, height: 2 }, frame));
      if (points.some(isUnder)) flaws.push(`under a box: ${path.outerHTML}`);
    }
  }
  return flaws;
}

test('on a phone the page fits, and its index is one tap away even over a wide diagram', async () => {
  const file = scratchFile('index.html', diagramsPage(diagrams(awkwardParser())));
  const { page } = await open(pathToFileURL(file).href, { viewport: { width: 390, height: 500 } });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  await page.click('.to-index');
  expect((await page.locator('nav').boundingBox()).y).toBeLessThan(500);
});

test("a page's own rule restyles a diagram through its variables", async () => {
  const style = '<style>svg.railroad { --literal: rgb(1, 2, 3) }</style>';
  for (const colorScheme of ['light', 'dark']) {
    const file = scratchFile('index.html', style + diagrams().find(({ name }) => name === 'member').svg);
    const { page } = await open(pathToFileURL(file).href, { colorScheme });
    expect(await page.$eval('.literal rect', (rect) => getComputedStyle(rect).fill)).toBe('rgb(1, 2, 3)');
  }
});

test.each([
  ['Struple', undefined],
  ['an awkward grammar', awkwardParser()],
])('the diagrams of %s are well-formed, with nothing clipped or crossed out', async (_name, parser) => {
  const all = diagrams(parser);
  const { page, problems } = await open(pathToFileURL(scratchFile('index.html', diagramsPage(all))).href);
  expect(await page.locator('svg').count()).toBe(all.length);
  expect([...problems, ...(await page.evaluate(findFlaws))]).toEqual([]);
  const malformed = await page.evaluate(
    (some) =>
      some.filter(({ svg }) => new DOMParser().parseFromString(svg, 'image/svg+xml').querySelector('parsererror')),
    all,
  );
  expect(malformed).toEqual([]);
});
