import { whyInconclusive } from '../../../src/audit/drill/inconclusive.js';
import { expect, test } from '../../support/test.js';

const after = (results: number, reasons: string[], ofCrawl?: string) =>
  whyInconclusive({ results: Array(results).fill({}), untested: [] }, { reasons, ofCrawl });

test('a drill stands unless it made no trial, lost half of them, or its crawl saw too little', () => {
  expect(after(3, ['it moved', 'it left'])).toBeUndefined();
  expect(after(0, [])).toMatch(/^Nothing was drilled: no page called an endpoint/);
  expect(after(3, ['it moved', 'it left', 'it moved'])).toBe('3 of 6 trials could not be made. Most often, it moved.');
  expect(after(3, [], '9 of 12 pages could not be seen.')).toBe('9 of 12 pages could not be seen.');
});
