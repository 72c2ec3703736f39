import { expect, scripted, test } from '../../../support/visitor.js';

const withText = (script: string) => scripted(script, '<h1>Walks</h1><p>Every Sunday.</p><div id="out"></div>');
const DATA = { '/api/*': { json: {}, delayMs: 30 }, '/api/inbox': { json: {}, delayMs: 700 } };
const SLEEP = 'const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));';

const ROUTE_LOOPS = {
  'the history API': [
    `for (let round = 0; ; round++) {
      await fetch('/api/session');
      history.replaceState(null, '', round % 2 ? '/' : '/gate?from=' + 'x'.repeat(round + 1));
    }`,
    ['/', '/gate?from=x'],
  ],
  'the hash': [
    `onhashchange = () => (location.hash = location.hash === '#/in' ? '#/out' : '#/in'); location.hash = '#/in';`,
    ['/#/in', '/#/out'],
  ],
} as const;

for (const [name, [script, paths]] of Object.entries(ROUTE_LOOPS)) {
  test(`routes that redirect to each other by ${name} are a loop`, async ({ serve, visit }) => {
    const site = await serve({ '/': withText(script), ...DATA });
    const { render, finalUrl } = (await visit(site.url('/'))).visit;
    expect(render?.routeLoop?.toSorted()).toEqual(paths.map(site.url));
    expect(finalUrl).toBe(site.url('/'));
  });
}

test('a request that follows each of its answers at once is a loop, beside a ticking clock', async ({
  serve,
  visit,
}) => {
  const script = `setInterval(() => show(Date.now()), 500); for (;;) await (await fetch('/api/walks')).json();`;
  const site = await serve({ '/': withText(script), ...DATA });
  const { render } = (await visit(site.url('/'))).visit;
  expect(render?.refetchLoop).toEqual({ url: site.url('/api/walks'), method: 'GET', count: expect.any(Number) });
});

test('polls, paging, a short bounce, a slide show and a position in the address are no loops', async ({
  serve,
  visit,
}) => {
  const script = `${SLEEP}
    const rounds = async (count, step) => { for (let round = 0; round < count; round++) await step(round); };
    const go = (address) => history.replaceState(null, '', address);
    rounds(999, async () => { await fetch('/api/status'); await fetch('/api/after'); await sleep(40); });
    setInterval(() => fetch('/api/ticks'), 20);
    rounds(999, () => fetch('/api/inbox'));
    await rounds(6, (round) => fetch('/api/step' + round).then(() => go(round % 2 ? '/' : '/gate')));
    await rounds(70, async (round) => {
      await Promise.all([fetch('/api/list?cursor=abcdef' + round), fetch('/api/list', { method: 'POST', body: 'page=' + round })]);
      go('#map=' + (round % 2) + '/51.5');
    });
    rounds(999, (round) => sleep(2000).then(() => go(round % 2 ? '#dunes' : '#cliffs')));`;
  const site = await serve({ '/': withText(script), ...DATA });
  expect((await visit(site.url('/'))).visit.render).toMatchObject({ routeLoop: undefined, refetchLoop: undefined });
});
