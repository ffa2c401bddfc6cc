import { expect, test } from 'vitest';
import { Report } from '../../src/diagnose/check/report.js';
import { diagnose } from '../../src/diagnose/diagnose.js';
import { documentSettings } from '../../src/diagnose/settings.js';
import { forSeeds } from '../support/checks.js';
import { pick, randomDocument } from '../support/documents.js';
import { damaged } from '../support/streams.js';

test('a diagnostic never changes once its fix has been handed on, even where the list ends early', () => {
  let fixes = 0;
  forSeeds(500, (random) => {
    const text = Buffer.from(damaged(random, Buffer.from(randomDocument(random).text))).toString();
    const settled = [];
    const onSettled = (mistake) => settled.push([mistake, structuredClone(mistake)]);
    const settings = documentSettings({ dialect: pick(random, ['struple', 'json']) });
    diagnose(text, settings, new Report(pick(random, [1, 100])), { findsDuplicates: false, onSettled });
    for (const [mistake, copy] of settled) expect(mistake, text).toEqual(copy);
    fixes += settled.filter(([{ fix }]) => fix).length;
  });
  expect(fixes).toBeGreaterThan(500);
});
