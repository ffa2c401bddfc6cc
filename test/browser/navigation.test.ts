import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useChromium } from './chromium.js';
import { SITE } from './site.js';

const open = useChromium();
const urlOf = (path) => new URL(path, SITE).href;
const PHONE = { width: 390, height: 700 };

test('a box on the language page leads to its diagram, and a wide diagram scrolls at its full size', async () => {
  const { page, problems } = await open(urlOf('language.html'), { viewport: PHONE });
  expect(await page.locator('img[src*=diagrams]').count()).toBe(0);
  await page.locator('#diagram-value a', { hasText: 'float' }).click();
  await page.waitForURL(/language\.html#diagram-float$/);
  const sizes = await page.$eval(':target', (frame) => {
    const svg = frame.querySelector('svg');
    frame.scrollLeft = 100;
    const { top } = frame.getBoundingClientRect();
    return {
      scale: svg.getBoundingClientRect().width / svg.viewBox.baseVal.width,
      scrolled: frame.scrollLeft,
      isInView: top >= 0 && top < innerHeight,
    };
  });
  expect([sizes, problems]).toEqual([{ scale: 1, scrolled: 100, isInView: true }, []]);
});

test('a box whose diagram is not on its page leads to the page of diagrams', async () => {
  const { page } = await open(urlOf('index.html'));
  await page.locator('.diagram a', { hasText: 'member' }).click();
  await page.waitForURL(urlOf('diagrams/index.html#member'));
  expect(await page.locator(':target pre').textContent()).toBe('member ::= key ":" value');
});

test.each([PHONE, { width: 1280, height: 600 }])('each part is one click from home, and back: %j', async (viewport) => {
  const { page } = await open(urlOf('index.html'), { viewport });
  for (const path of ['playground.html', 'diagrams/index.html', 'api/index.html']) {
    const link = page.locator(`nav a[href="${path}"]`);
    const { x, y, width, height } = await link.boundingBox();
    expect([x + width <= viewport.width, y + height <= viewport.height], path).toEqual([true, true]);
    await link.click();
    await page.waitForURL(urlOf(path));
    await page.getByRole('link', { name: 'Struple', exact: true }).first().click();
    await page.waitForURL(urlOf('index.html'));
  }
});

test("the reference's title leads home from a page below its top", async () => {
  const [name] = readdirSync(new URL('api/functions', SITE));
  const { page } = await open(urlOf(`api/functions/${name}`));
  await page.click('a.title');
  await expect.poll(() => page.url()).toBe(urlOf('index.html'));
});
