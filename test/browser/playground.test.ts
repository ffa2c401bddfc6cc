import { expect, test } from 'vitest';
import { useChromium } from './chromium.js';
import { playgroundIn } from './site.js';

const open = useChromium();
const list = (count, item) => `[${Array(count).fill(item).join(',\n')}]`;

test('text, path and dialect are kept through Back and a reload, and the verdict agrees with them', async () => {
  const { page, problems, paste, shown } = await playgroundIn(open);
  await page.selectOption('#dialect', 'json');
  await paste('{mine: 1}');
  await page.fill('#path', 'mine');
  await page.click('nav a[href="language.html"]');
  await page.waitForURL(/language/);
  for (const comeBack of [() => page.goBack(), () => page.reload()]) {
    await comeBack();
    await shown('.cm-content').toEqual(['{mine: 1}']);
    await shown('#status').toEqual(['1 mistake']);
    expect([await page.inputValue('#path'), await page.inputValue('#dialect')]).toEqual(['mine', 'json']);
  }
  expect(problems).toEqual([]);
});

test('the JSON can be copied while the text is valid', async () => {
  const { page, paste, shown } = await playgroundIn(open, { permissions: ['clipboard-read', 'clipboard-write'] });
  await paste('n: 9007199254740993');
  await shown('#json').toEqual(['{\n  "n": 9007199254740993\n}']);
  await page.click('#copy');
  await shown('#copy-status').toEqual(['Copied']);
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe('{\n  "n": 9007199254740993\n}');
  await paste('n:');
  await shown('#copy-status').toEqual(['']);
  expect(await page.isHidden('#copy')).toBe(true);
});

test.each([
  ['struple', "a: ['🙂', 2]", "{a: '🙂' 2}"],
  ['json', '{"a": ["🙂", 2]}', '{"a": [2,]}'],
  ['jsonc', '// c\n{"a": ["🙂", /* ] */ 2, /**/],} // d', '{"a": /* c */ [,]}'],
])('a replay in the dialect %s ends as the verdict does', async (dialect, valid, invalid) => {
  const { page, problems, paste, shown } = await playgroundIn(open);
  await page.selectOption('#dialect', dialect);
  await paste(valid);
  await page.click('#replay');
  await shown('#replay-status').toEqual(['The value is whole.']);
  await shown('#arrived').toEqual([valid]);
  await shown('#growing').toEqual([expect.stringMatching(/^\{\s+a: \[\s*'🙂',\s+2\s*\]\s+\}$/)]);
  await paste(invalid);
  await shown('#replay-status').toEqual(['']);
  await page.click('#replay');
  await shown('#replay-status.error').toEqual([expect.stringMatching(/\w/)]);
  expect(problems).toEqual([]);
});

test('a replay follows the end of the value, and stops when the text or the dialect changes', async () => {
  const { page, paste, shown } = await playgroundIn(open);
  const isAtEnd = (view) => view.scrollTop > 0 && view.scrollTop + view.clientHeight >= view.scrollHeight - 1;
  await paste(list(500, 1));
  for (const change of [() => page.selectOption('#dialect', 'json'), () => paste('2')]) {
    await page.click('#replay');
    for (const view of ['#arrived', '#growing']) {
      await expect.poll(() => page.$eval(view, isAtEnd), { timeout: 20_000 }).toBe(true);
    }
    await change();
    await page.waitForTimeout(200);
    await shown('#arrived, #growing, #replay-status').toEqual(['', '', '']);
  }
});

test('300 mistakes are counted, in a list that scrolls, and are all fixed at once', async () => {
  const { page, paste, shown } = await playgroundIn(open);
  await paste(list(300, 'True'));
  await shown('#status').toEqual(['300 mistakes']);
  expect((await page.locator('#diagnostics').boundingBox()).height).toBeLessThan(300);
  await page.click('#fix-all');
  await shown('#status').toEqual(['Valid']);
});

test.each(['skills[*]!', '名前.名前!'])('the caret stands under the mistake in %s', async (path) => {
  const { page } = await playgroundIn(open);
  await page.fill('#path', path);
  const [mistake, caret] = await page.$eval('#match-status pre', (pre) => {
    const range = new Range();
    range.setStart(pre.firstChild, pre.textContent.indexOf('!'));
    range.setEnd(pre.firstChild, range.startOffset + 1);
    return [range, pre.querySelector('.caret')].map((part) => part.getBoundingClientRect().toJSON());
  });
  expect(caret.left).toBeCloseTo(mistake.left, 0);
  expect(caret.top).toBeGreaterThan(mistake.top);
});

test('a long match opens', async () => {
  const { page, paste, shown } = await playgroundIn(open);
  await page.fill('#path', 'a');
  await paste(`a: '${'x'.repeat(300)} end'`);
  await page.click('#matches summary');
  await shown('#matches pre').toEqual([`'${'x'.repeat(300)} end'`]);
});

test('the editor follows the system when it turns dark', async () => {
  const gutter = (page) => page.$eval('.cm-gutters', (view) => getComputedStyle(view).backgroundColor);
  const dark = await gutter((await playgroundIn(open, { colorScheme: 'dark' })).page);
  const { page } = await playgroundIn(open, { colorScheme: 'light' });
  expect(await gutter(page)).not.toBe(dark);
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect.poll(() => gutter(page)).toBe(dark);
});
