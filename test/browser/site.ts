import { expect } from 'vitest';

export const SITE = new URL('../../docs/site/dist/', import.meta.url);

export async function playgroundIn(open, options = {}) {
  const { page, problems } = await open(new URL('playground.html', SITE).href, options);
  const type = async (text) => {
    await page.click('.cm-content');
    await page.keyboard.press('ControlOrMeta+a');
    await page.keyboard.type(text);
  };
  const paste = async (text) => {
    await page.click('.cm-content');
    await page.keyboard.press('ControlOrMeta+a');
    await page.keyboard.insertText(text);
  };
  const shown = (selector) => expect.poll(() => page.locator(selector).allTextContents(), { timeout: 20_000 });
  return { page, problems, type, paste, shown };
}
