import { article, page, redirect } from '../../../../fixtures/html.js';
import type { Site } from '../../../../fixtures/server.js';
import { answerIn } from '../../../../src/model/content/consent.js';
import { crawled, linking } from '../../../crawl/support.js';
import { expect, pathsOf, test } from '../../../support/visitor.js';

const QUICK = ['--screenshots', 'none', '--no-sitemap'];
const answersTo = (site: Site) =>
  site.requests.flatMap(({ method, path }) => (method === 'POST' && /^\/answer\/(\w+)/.exec(path)?.[1]) || []);

/** A page whose links come only once its dialog has been answered. */
function behind(dialog: string): string {
  return article(
    'Shop',
    `<p id="more"></p><div id="box" hidden>${dialog}</div><script>
      const show = () => { box.remove(); more.innerHTML = '<a href="/teapots">Teapots</a>'; };
      const answer = (how) => { fetch('/answer/' + how, { method: 'POST' }); localStorage.choice = how; show(); };
      if (localStorage.choice) show(); else box.hidden = false;</script>`,
  );
}

const onTop = (html: string, id = '') =>
  `<div id="${id}" role="dialog" style="position:fixed;inset:20%;background:#fff">${html}</div>`;
const button = (label: string, how: string, id = '') =>
  `<button id="${id}" onclick="answer('${how}')">${label}</button>`;
const QUESTION = '<p>We would like to keep cookies on your device.</p>';

test('reads the answer in a label', () => {
  const labels = [
    'Reject all',
    'Accept only essential cookies',
    'Continue without accepting',
    'Alle akzeptieren',
    'OK',
  ];
  expect(labels.map(answerIn)).toEqual(['rejected', 'rejected', 'rejected', 'accepted', 'accepted']);
  expect(['Reject and subscribe', 'Cookie settings', 'Oklahoma', 'Notes'].map(answerIn)).toEqual(
    Array(4).fill(undefined),
  );
});

const OWN_DIALOG = onTop(QUESTION + button('Accept all', 'yes') + button('Only those needed', 'no'));
for (const [name, dialog, consent, expected] of [
  ['declines', OWN_DIALOG, 'reject', 'no'],
  ['accepts', OWN_DIALOG, 'accept', 'yes'],
  // The labels give nothing away, so only the library's rule for this consent tool can tell.
  [
    'knows a consent tool',
    onTop(
      `${QUESTION}<div id="cookiescript_injected">${button('Heck yes', 'yes', 'cookiescript_accept')}${button('Pass', 'no', 'cookiescript_reject')}</div>`,
    ),
    'reject',
    'no',
  ],
] as const) {
  test(`${name} once, for every later page`, async ({ serve, visitorWith }) => {
    const site = await serve({ '/answer/*': { json: {} }, '/*': behind(dialog) });
    const visitor = await visitorWith({ consent });
    const outcomes = await Promise.all(['/a', '/b'].map((path) => visitor.visit({ url: site.url(path) })));
    outcomes.push(await visitor.visit({ url: site.url('/c'), mode: 'thorough' }));
    expect(outcomes.map((outcome) => pathsOf(outcome))).toEqual(Array(3).fill(expect.arrayContaining(['/teapots'])));
    expect(answersTo(site)).toEqual([expected]);
  });
}

test('presses nothing that is no answer to a request for consent', async ({ serve, visitorWith }) => {
  const site = await serve({
    '/order': behind(onTop(`<p>Ann wants to join your team.</p>${button('Accept', 'yes')}${button('Decline', 'no')}`)),
    '/recipe': behind(`<ul><li>Oat cookies ${button('Accept', 'yes')} ${button('Reject', 'no')}</li></ul>`),
  });
  const visitor = await visitorWith({});
  for (const path of ['/order', '/recipe']) await visitor.visit({ url: site.url(path) });
  expect(answersTo(site)).toEqual([]);
});

test('passes a consent page by its form, and fails the run if told to ignore it @slow', async ({ serve, crawlCli }) => {
  const site = await serve({
    '/robots.txt': { status: 404 },
    '/consent': page(`<h1>Before you read on</h1><p>Adverts pay for our reporting, and they need cookies.</p>
      <form method="post" action="/answer/yes"><button>Agree and continue</button></form>`),
    '/answer/yes': { status: 303, headers: { location: '/', 'set-cookie': 'agreed=1; Path=/; HttpOnly' } },
    '/*': ({ url = '', headers }) => {
      if (!headers.cookie?.includes('agreed')) return redirect(`/consent?from=${encodeURIComponent(url)}`, 302);
      return ['/', '/news'].includes(url) ? linking(url, '/news') : { status: 404 };
    },
  });
  const passed = await crawlCli(site.origin, ...QUICK);
  expect([passed.code, crawled(passed.report), answersTo(site)]).toEqual([0, ['/', '/news'], ['yes']]);
  expect(passed.report.notices.join()).toContain('accepted, since no way to decline');

  const ignored = await crawlCli(site.origin, ...QUICK, '--consent', 'ignore');
  expect([ignored.code, answersTo(site)]).toEqual([1, ['yes']]);
  expect(ignored.stdout).toContain('saw only a consent page');
});
