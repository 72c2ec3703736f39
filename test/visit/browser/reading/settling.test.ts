import { article, page } from '../../../../fixtures/html.js';
import { expect, pathsOf, scripted, test } from '../../../support/visitor.js';

const LATE = `show('<a href="/late">Late</a>')`;
const withText = (script: string) => scripted(script, '<h1>Walks</h1><p>Every Sunday.</p><div id="out"></div>');
const DATA = { '/api/slow': { json: {}, delayMs: 400 }, '/api/now': { json: {} } };

const WAITED_FOR = {
  'two requests in a row': `await fetch('/api/slow'); await fetch('/api/slow'); ${LATE}`,
  'an XMLHttpRequest': `const x = new XMLHttpRequest(); x.onload = () => ${LATE}; x.open('GET', '/api/slow'); x.send()`,
  'a short timer': `setTimeout(() => ${LATE}, 60)`,
  'a long timer, then a request': `setTimeout(async () => { await fetch('/api/slow'); ${LATE} }, 4000)`,
  'an imported module': `import('/chunk.js').then(() => ${LATE})`,
  'animation frames': `requestAnimationFrame(() => requestAnimationFrame(() => ${LATE}))`,
  'an idle callback': `requestIdleCallback(() => ${LATE})`,
  'a sentinel far below': `const out = document.querySelector('#out'); out.style.cssText = 'margin-top:5000px;height:9px';
    new IntersectionObserver(([e]) => e.isIntersecting && fetch('/api/now').then(() => ${LATE})).observe(out)`,
  'a scroll listener': `document.body.style.height = '6000px'; addEventListener('scroll', () => scrollY > 4000 && ${LATE})`,
};

for (const [name, script] of Object.entries(WAITED_FOR)) {
  test(`a page is read after ${name}`, async ({ serve, visit }) => {
    const chunk = { body: 'export {}', headers: { 'content-type': 'text/javascript' }, delayMs: 400 };
    const site = await serve({ '/': withText(script), '/chunk.js': chunk, ...DATA });
    const outcome = await visit(site.url('/'));
    expect(pathsOf(outcome)).toEqual(['/late']);
    expect(outcome.visit.render?.ended).not.toBe('deadline');
  });
}

const NOT_WAITED_FOR = {
  'polling by interval': `setInterval(() => fetch('/api/now'), 30)`,
  'polling by timer': `(function poll() { fetch('/api/now').then(() => setTimeout(poll, 50)) })()`,
  'a long poll': `fetch('/api/never')`,
  'an event stream': `new EventSource('/api/never')`,
  'a ticking clock': `setInterval(() => show(Date.now()), 5)`,
  'an animation loop': `(function frame() { show(Math.random()); requestAnimationFrame(frame) })()`,
  'an animation that awaits each frame': `for (;;) { await new Promise(requestAnimationFrame); show(Math.random()) }`,
  'an endless feed': `const out = document.querySelector('#out'); const more = () => out.insertAdjacentHTML('beforebegin',
    '<p style="height:900px">More</p>'); new IntersectionObserver(([e]) => e.isIntersecting && more()).observe(out)`,
  'replaced built-ins': 'window.JSON = window.setTimeout = window.Promise = window.Map = window.URL = null',
};

for (const [name, script] of Object.entries(NOT_WAITED_FOR)) {
  test(`a finished page is not held by ${name}`, async ({ serve, visit }) => {
    const site = await serve({ '/': withText(script), '/api/never': () => undefined, ...DATA });
    const { render } = (await visit(site.url('/'))).visit;
    expect(render?.ended).toMatch(/settled|restless/);
    expect(render?.view.blocks.map(({ text }) => text)).toContain('Every Sunday.');
  });
}

test('an empty page is given time for content that nothing announces', async ({ serve, visit }) => {
  const site = await serve({ '/': scripted(`let n = 0; setInterval(() => ++n === 15 && ${LATE}, 100)`) });
  expect(pathsOf(await visit(site.url('/')))).toEqual(['/late']);
});

test('an empty page is read at its deadline only if something could still fill it', async ({ serve, visitorWith }) => {
  const site = await serve({ '/': page(''), '/ticking': scripted('setInterval(() => {}, 100)') });
  const visitor = await visitorWith({ timeout: 3 });
  const endOf = async (path) => (await visitor.visit({ url: site.url(path) })).visit.render?.ended;
  expect(await endOf('/')).toBe('settled');
  expect(await endOf('/ticking')).toBe('deadline');
});

test('--wait-for holds a page that looks finished, and a bad selector is refused', async ({ serve, visitorWith }) => {
  const site = await serve({ '/': withText(`let n = 0; setInterval(() => ++n === 15 && ${LATE}, 100)`) });
  const waiting = await visitorWith({ waitFor: '#out a' });
  expect(pathsOf(await waiting.visit({ url: site.url('/') }))).toEqual(['/late']);
  const mistaken = await visitorWith({ waitFor: 'a[' });
  await expect(mistaken.visit({ url: site.url('/') })).rejects.toThrow('"a[" is not a CSS selector');
});

test('a hash route gets a real load, and no storage of the page before', async ({ serve, visit }) => {
  const script = `show(location.hash + ' ' + localStorage.length); localStorage.seen = 1`;
  const site = await serve({ '/': scripted(script), '/other': article('Other') });
  for (const route of ['#/a', '#/b']) {
    const { render } = (await visit(site.url(`/${route}`))).visit;
    expect(render?.view.blocks.find(({ area }) => area === 'main')?.text).toBe(`${route} 0`);
  }
});

test('a repeated request holds a page, unless it is known for a long poll', async ({ serve, visitorWith }) => {
  // A first load fires this timer as soon as it has no request to wait for.
  const script = `await fetch('/api/now'); let isOpen = true; fetch('/api/now?since=1').then(() => { isOpen = false });
    setTimeout(() => show('Next'.link(isOpen ? '/skipped' : '/awaited')), 8000)`;
  const site = await serve({ '/': withText(script), '/api/now': { json: {}, delayMs: 400 } });
  const visitor = await visitorWith({});
  const reached = async (how) => pathsOf(await visitor.visit({ url: site.url('/'), ...how }));
  expect(await reached({})).toEqual(['/awaited']);
  site.routes['/api/now'] = ({ url }) => (url.includes('?') ? undefined : { json: {} });
  expect(await reached({})).toEqual([]);
  expect(await reached({ longPolls: ['GET ?since'] })).toEqual(['/skipped']);
});

test('a component that waits to be told its size is drawn', async ({ serve, visit }) => {
  const site = await serve({
    '/': withText(`new ResizeObserver(() => ${LATE}).observe(document.querySelector('h1'))`),
  });
  expect(pathsOf(await visit(site.url('/')))).toEqual(['/late']);
});

test("a library's own array methods do not distort the reading", async ({ serve, visit }) => {
  const site = await serve({ '/': withText('Array.prototype.find = () => -1; Array.prototype.flatMap = null') });
  const { render } = (await visit(site.url('/'))).visit;
  expect(render?.view).toMatchObject({ chars: 18, loaders: [] });
  expect(render?.view.screen).toBeUndefined();
});

test("a hash route's link to one of its own headings is a fragment, and to a record a page", async ({
  serve,
  visit,
}) => {
  const body = '<h2 id="setup">Setup</h2><a href="#/guide?id=setup">Setup</a><a href="#/guide?id=7">Seven</a>';
  const site = await serve({ '/': page(body) });
  const { links } = await visit(site.url('/#/guide'));
  expect(links.map(({ url }) => url)).toEqual([site.url('/#/guide#setup'), site.url('/#/guide?id=7')]);
});

test('long timers that are due together all run early', async ({ serve, visit }) => {
  const late = `setTimeout(() => performance.now() < 9000 && ${LATE}, 9020)`;
  const site = await serve({ '/': withText(`setTimeout(() => {}, 9000); ${late}`) });
  expect(pathsOf(await visit(site.url('/')))).toEqual(['/late']);
});
