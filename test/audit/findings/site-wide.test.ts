import { expect, test } from '@playwright/test';
import { audit } from '../../../src/audit/index.js';
import { linked, reportOn } from '../../support/audit.js';
import { at, doc, ORIGIN, options, render, savedCrawl } from '../../support/facts.js';

const PATHS = ['/a', '/b', '/c', '/d', '/e'];
const THROWS = { render: render({ exceptions: [{ message: 'TypeError: chat is not defined' }] }) };

/** A start page and five more, of which `count` throw. */
function site(count: number) {
  return linked(Object.fromEntries(PATHS.map((path, index) => [path, index < count ? THROWS : { render: render() }])));
}

function compared(before, pages) {
  const baseline = { path: '', origins: [ORIGIN], rendered: true, findings: reportOn(before).findings };
  return audit(savedCrawl(pages), options(), baseline).report.baseline;
}

test('a warning on most pages is one finding that lists them', () => {
  const { findings, summary } = reportOn(site(4));
  expect(findings).toMatchObject([
    { rule: 'uncaught-exception', url: at('/a'), pages: PATHS.slice(0, 4).map((path) => at(path)) },
  ]);
  expect(findings[0].message).toContain('4 of 6 pages');
  expect(summary.warnings).toBe(1);
  expect(reportOn(site(5), { origin: 'http://localhost:3000' }).findings[0].id).toBe(findings[0].id);
});

test('a warning on half of the pages, and an error on all, stay with their pages', () => {
  expect(reportOn(site(3)).findings).toHaveLength(3);
  expect(reportOn(site(5), {}, { rules: { 'uncaught-exception': 'error' } }).findings).toHaveLength(5);
});

test('a skip link that every page lacks the target of is said once', () => {
  const pages = linked(Object.fromEntries(PATHS.map((path) => [path, { doc: doc(), links: [`${path}#main`] }])));
  expect(reportOn(pages).findings).toMatchObject([{ rule: 'broken-fragment', pages: PATHS.map((path) => at(path)) }]);
});

test('its id ignores it on any number of pages, and a URL takes one page out', () => {
  const [{ id }] = reportOn(site(4)).findings;
  expect(reportOn(site(5), {}, { ignore: [{ id }] }).summary).toMatchObject({ warnings: 0, ignored: 1 });
  expect(reportOn(site(2), {}, { ignore: [{ id }] }).findings).toEqual([]);
  const { findings } = reportOn(site(4), {}, { ignore: [{ url: '/a' }] });
  expect(findings).toMatchObject([{ id, pages: [at('/b'), at('/c'), at('/d')] }]);
});

test('a baseline knows it whether it was listed once or for each page', () => {
  const same = { new: 0, fixed: [], notCompared: [] };
  expect(compared(site(4), site(5))).toEqual({ ...same, known: 1 });
  expect(compared(site(3), site(4))).toEqual({ ...same, known: 1 });
  expect(compared(site(4), site(2))).toEqual({ ...same, known: 2 });
  expect(compared(site(1), site(5))).toEqual({ ...same, new: 1, known: 0 });
});

test('it is fixed only if most of its pages were seen again', () => {
  expect(compared(site(5), site(0)).fixed).toHaveLength(1);
  expect(compared(site(5), linked({ '/a': { render: render() } })).notCompared).toHaveLength(1);
});
