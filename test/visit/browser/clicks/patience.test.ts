import { Patience } from '../../../../src/visit/browser/clicks/patience.js';
import { expect, test } from '../../../support/test.js';

const entry = (key) => ({ key, label: key, gesture: 'click', purpose: 'navigates' });
const planOf = (...keys) => ({ steps: keys.map(entry), shape: 1 });
const NOTHING = { isNews: false, hasFoundLinks: false, hasOpened: false };

test("a submenu's entries get three loads without news, and more once one leads to another screen", () => {
  const patience = new Patience({ presses: ['Styles'], allowance: 4 });
  const grants = (count) => Array.from({ length: count }, () => patience.grantsLoadFor(planOf('Styles', 'Colours')));
  expect(grants(4)).toEqual([true, true, true, false]);
  expect(patience.grantsLoadFor(planOf('Orders'))).toBe(true);

  patience.note(planOf('Styles', 'Themes'), { ...NOTHING, isNews: true });
  patience.note(planOf('Styles', 'Fonts'), NOTHING);
  expect(grants(4)).toEqual([true, true, true, false]);
});
