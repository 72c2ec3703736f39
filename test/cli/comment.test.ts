import { expect, test } from '@playwright/test';
import { fitComment } from '../../src/cli/comment/fit.js';
import { print, shop } from '../report/support.js';
import { audited, GONE, linked } from '../support/audit.js';

test('a comment that GitHub would refuse is cut between blocks, and says so', async () => {
  const result = audited(linked(Object.fromEntries([...'abcdefghijklmnopqrst'].map((name) => [`/${name}`, GONE]))));
  for (const finding of result.report.findings) finding.steps = Array(20).fill('@everyone\n\n'.repeat(30));
  const whole = await print('markdown', result);
  expect(whole.length).toBeGreaterThan(65_536);

  const text = fitComment(whole);
  expect(text.length).toBeLessThan(61_000);
  expect(text).toMatch(/^## ❌ rendercrawl failed.*@everyone.*\n\nThis comment has no room for the rest[^\n]*\n$/s);
  expect(text.replace(/`[^`\n]*`/g, '')).not.toMatch(/[@`]/);

  const short = await print('markdown', shop());
  expect(fitComment(short)).toBe(short);
});
