import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { rowFor, SIGNALS, TABLE } from '../../../src/audit/page/decide/table.js';
import { expect, test } from '../../support/test.js';

// The signals of real applications' pages, as `npm run bench:apps -- --rejudge` measured them. The labels are model-labelled.

const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
const PAGES = parse(read('fixtures/signals.tsv'), { delimiter: '\t', columns: true }).map((line) => ({
  ...line,
  count: Number(line.pages),
  outside: line['outside the table'],
  faults: line.signals.split(', ').map((signals) => signals.split(' ')),
}));

const hasDamage = ({ faults }, without = '') =>
  faults.some((signals) => rowFor(signals.filter((signal) => signal !== without)).result === 'damage');

function flagged(label) {
  const pages = PAGES.filter(
    (page) => page.label === label && page.outside !== 'spared' && (page.outside || hasDamage(page)),
  );
  return pages.reduce((sum, { count }) => sum + count, 0);
}

test('the table catches the broken pages of real applications, and spares the others', () => {
  expect(flagged('broken')).toBeGreaterThanOrEqual(188);
  expect(flagged('healthy')).toBeLessThanOrEqual(5);
  expect(flagged('untouched')).toBe(0);
});

/** These applications have few anonymous visitors, forum posts or empty baskets. The rules' own tests show the need. */
const RARE_HERE = ['signIn', 'likeOthers', 'thereIsNone'];

for (const signal of Object.keys(SIGNALS).filter((one) => !RARE_HERE.includes(one))) {
  test(`without ${signal}, the table decides otherwise on at least three applications`, () => {
    const changed = PAGES.filter((page) => page.outside !== 'spared' && hasDamage(page) !== hasDamage(page, signal));
    expect(new Set(changed.map(({ application }) => application)).size).toBeGreaterThanOrEqual(3);
  });
}

test('docs/rules.md prints the signals, and the rows in their order', () => {
  const cells = read('docs/rules.md')
    .split('\n')
    .map((line) => line.split('|').map((cell) => cell.trim().replaceAll('`', '')));
  const printed = (names) => cells.filter(([, name]) => names.includes(name));
  expect(printed(Object.keys(SIGNALS)).map(([, name]) => name)).toEqual(Object.keys(SIGNALS));
  expect(printed(TABLE.map(({ name }) => name)).map(([, name, when]) => [name, when])).toEqual(
    TABLE.map(({ name, when }) => [name, when.join(', ') || 'none of these']),
  );
});
