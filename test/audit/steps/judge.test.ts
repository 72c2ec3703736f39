import { audit } from '../../../src/audit/index.js';
import { NO_NORMS } from '../../../src/audit/page/norms/index.js';
import { judgeStep } from '../../../src/audit/steps/judge.js';
import type { DataRequest } from '../../../src/model/data-request.js';
import type { Render } from '../../../src/model/render.js';
import type { Attempt, Step } from '../../../src/model/step.js';
import type { Block, Loader } from '../../../src/model/view.js';
import type { Visit } from '../../../src/model/visit.js';
import { at, options, render, savedCrawl, view, visit } from '../../support/facts.js';
import { expect, test } from '../../support/test.js';

const TAB: Step = { key: '0 click button Rates', gesture: 'click', purpose: 'other', role: 'tab', label: 'Rates' };
const SEARCH: Partial<Step> = { gesture: 'search', purpose: 'filters', role: 'search box', value: 'oar' };
const SPINNER: Loader = {
  label: 'div.spinner',
  sign: 'name',
  areaPx: 900,
  alone: false,
  endsFeed: false,
  inline: false,
};
const threw = (message: string) => ({ exceptions: [{ message }] });
const answered = (status: number): Partial<Render> => ({
  requests: [{ url: at('/api/rates'), method: 'GET', status, outcome: 'http-error' } satisfies DataRequest],
});
const only = (...blocks: Partial<Block>[]) => ({
  view: view({ blocks: blocks.map((one) => ({ text: '', area: 'main', ...one })) }),
});
const stopped = (url: string, ...after: string[]): Partial<Attempt<Visit>> => ({
  stops: [{ kind: 'request', method: 'POST', url: at(url), after }],
});

interface Case {
  after: Partial<Render>;
  step?: Partial<Step>;
  load?: Partial<Render>;
  attempt?: Partial<Attempt<Visit>>;
}

function verdictOn({ after, step, load, attempt }: Case): string {
  const seen = visit('/boats', { render: render(after) });
  const breakage = judgeStep(
    { steps: [{ ...TAB, ...step }], startedAt: 0, durationMs: 1, visit: seen, before: view(), ...attempt },
    { norms: NO_NORMS, loads: [visit('/boats', { render: render(load) })], files: new Set() },
  );
  return breakage ? (breakage.isDoubtful ? 'if new' : 'broken') : 'nothing';
}

const BUG = 'TypeError: rates is not iterable';
const CASES: [name: string, verdict: string, facts: Case][] = [
  ['a logged Error', 'broken', { after: { loggedErrors: [{ message: BUG }] } }],
  ['what the load threw too', 'nothing', { after: threw(BUG), load: threw(BUG) }],
  ["another site's script", 'nothing', { after: { exceptions: [{ message: BUG, source: 'https://chat.test/w.js' }] } }],
  ['a missing permission', 'nothing', { after: threw('NotAllowedError: Write permission denied') }],
  ['a mistake about permissions', 'broken', { after: threw('TypeError: user.permissions is not iterable') }],
  ['an error before the write', 'broken', { after: threw(BUG), attempt: stopped('/basket', BUG) }],
  ['an error after the write', 'nothing', { after: threw(BUG), attempt: stopped('/basket') }],
  ['an error after a tracker was stopped', 'broken', { after: threw(BUG), attempt: stopped('/collect') }],
  ['a 500 that nothing shows', 'broken', { after: answered(500) }],
  ['a 404 that nothing shows', 'if new', { after: answered(404) }],
  ['a form that its server rejects', 'nothing', { after: answered(422), step: { hasFields: true } }],
  ['a blank page', 'broken', { after: only() }],
  ['a page that was closed on purpose', 'nothing', { after: only(), step: { label: 'Close' } }],
  ['an error screen', 'broken', { after: only({ text: 'Something went wrong', role: 'heading' }) }],
  [
    'a search that finds nothing',
    'nothing',
    { after: only({ text: 'Page not found', role: 'heading' }), step: SEARCH },
  ],
  ['a spinner that stays', 'broken', { after: { ended: 'deadline', view: view({ loaders: [SPINNER] }) } }],
  [
    'a spinner that waits for a write',
    'nothing',
    { after: { ended: 'deadline', view: view({ loaders: [SPINNER] }) }, attempt: stopped('/basket') },
  ],
  [
    'a spinner that waits for what sounds like a tracker',
    'nothing',
    { after: { ended: 'deadline', view: view({ loaders: [SPINNER] }) }, attempt: stopped('/runs/metrics') },
  ],
];

test('tells what a step has broken from what it has not', () => {
  expect(CASES.map(([name, , facts]) => [name, verdictOn(facts)])).toEqual(CASES.map((one) => one.slice(0, 2)));
});

test('a baseline is told that a control changes the page only if it did so wherever it was pressed', () => {
  const crawl = savedCrawl(
    { '/': { render: render() }, '/canoes': { render: render() } },
    { options: { click: true } },
  );
  const trial = (label: string, effect: 'changed' | 'none') => ({
    steps: [{ ...TAB, label }],
    effect,
    startedAt: 0,
    durationMs: 1,
  });
  for (const visits of crawl.visits()) {
    const trials = [trial('Rates', 'changed'), trial('Map', visits.targetId === 1 ? 'changed' : 'none')];
    visits.tried = { template: '/', tally: { pressed: 2 }, trials };
  }
  expect(audit(crawl, options()).report.pages[0]?.steps).toEqual({ changed: ['tab Rates'], others: ['tab Map'] });
});
