import { expect, scripted, test } from '../../../support/visitor.js';

const withText = (script: string) => scripted(script, '<h1>Walks</h1><p>Every Sunday.</p><div id="out"></div>');
const typed = (body: string, type = 'text/html') => ({ body, headers: { 'content-type': type } });

test('a logged Error keeps its stack however it is wrapped, and a logged string is none', async ({ serve, visit }) => {
  const script = `import { fail } from '/parts.js';
    console.error('TypeError: only words');
    console.error('ERROR', fail('after a string'));
    console.error({ level: 50, error: fail('in a record') });
    console.error(Object.assign(new Error('Uncaught (in promise): TypeError: in a wrapper'), { rejection: fail('in a wrapper') }));
    console.error(new (document.body.appendChild(document.createElement('iframe')).contentWindow.RangeError)('of a frame'));
    const twice = fail('also thrown');
    console.error(twice);
    throw twice;`;
  const parts = typed('export const fail = (text) => new TypeError(text);', 'text/javascript');
  const site = await serve({ '/': withText(script), '/parts.js': parts });
  const { render } = (await visit(site.url('/'))).visit;
  expect(render?.loggedErrors?.map(({ message, source }) => [message, source])).toEqual([
    ['TypeError: after a string', site.url('/parts.js')],
    ['TypeError: in a record', site.url('/parts.js')],
    ['TypeError: in a wrapper', site.url('/parts.js')],
    ['RangeError: of a frame', site.url('/')],
  ]);
  expect(render?.loggedErrors?.[0]).toMatchObject({
    stack: expect.stringContaining('at fail'),
    atMs: expect.any(Number),
  });
  expect(render?.exceptions.map(({ message }) => message)).toEqual(['TypeError: also thrown']);
});

test('a rejection with an object that is no Error says what the object holds', async ({ serve, visit }) => {
  const script = `Promise.reject({ code: 'NO_PLAN', response: { status: 402 } });
    Promise.reject({ message: 'The walk is full' });
    Promise.reject(new Response('', { status: 503 }));`;
  const site = await serve({ '/': withText(script) });
  const { render } = (await visit(site.url('/'))).visit;
  expect(render?.exceptions.map(({ message }) => message)).toEqual([
    '{code: "NO_PLAN", response: {status: 402}}',
    'Error: The walk is full',
    expect.stringMatching(/^Response \{.*status: 503/),
  ]);
});

test('an answer that does not parse is no data, unless the page only tried and carried on', async ({
  serve,
  visit,
}) => {
  const answers = {
    '/bad/notice': typed('Warning: the tide table is stale in tides.php\n{"high":6}\n'),
    '/bad/sentence': typed('The store is not available\n', 'text/plain'),
    '/bad/xml': typed('<Error><Code>Busy</Code></Error>', 'application/xml'),
    '/bad/xhr-json': typed('Come back later', 'text/plain'),
    '/bad/xhr-text': typed('Come back later, please', 'text/plain'),
    '/bad/logged': typed('Busy', 'text/plain'),
    '/good/word': typed('pong', 'text/plain'),
    '/good/invited': typed('Some words for later', 'text/plain'),
    '/good/terms.ftl': typed('hello = Good morning', 'text/plain'),
    '/good/shown': typed('<p>Meet at the <b>north</b> gate</p>'),
    '/good/copy': typed('Bring sturdy boots', 'text/plain'),
  };
  const script = `
    const tryParse = (text) => { try { return JSON.parse(text); } catch { return text; } };
    const text = async (path, accept = '*/*') => (await fetch(path, { headers: { accept } })).text();
    const xhr = (path, responseType) => new Promise((onload) => {
      const request = Object.assign(new XMLHttpRequest(), { responseType, onload });
      request.open('GET', path);
      request.send();
    });
    tryParse(await text('/bad/notice', 'application/json, text/plain'));
    for (const path of ['/bad/sentence', '/bad/xml', '/good/word', '/good/terms.ftl']) tryParse((await text(path)).trim());
    await xhr('/bad/xhr-json', 'json');
    tryParse((await xhr('/bad/xhr-text', '')).target.responseText);
    await text('/bad/logged').then(JSON.parse).catch(console.error);
    tryParse(await text('/good/invited', 'application/json, text/plain'));
    const shown = tryParse(await text('/good/shown'));
    const answer = await fetch('/good/copy');
    show(shown + (await answer.clone().json().catch(() => answer.text())));`;
  const site = await serve({ '/': withText(script), ...answers });
  const { render } = (await visit(site.url('/'))).visit;
  expect(
    Object.fromEntries(render?.requests.map(({ url, outcome }) => [new URL(url).pathname, outcome]) ?? []),
  ).toEqual(
    Object.fromEntries(Object.keys(answers).map((path) => [path, path.startsWith('/bad') ? 'not-data' : 'ok'])),
  );
});

test('a script that fails is recorded with the way that it was loaded', async ({ serve, visit }) => {
  const tags = `<script src="/plain.js"></script><script defer src="/late.js"></script>
    <script defer data-domain="walks" src="/tag.js"></script>`;
  const script = `document.head.append(Object.assign(document.createElement('script'), { src: '/added.js' }));
    import('/part.js').catch(() => {});`;
  const site = await serve({ '/': scripted(script, `<p>Every Sunday.</p>${tags}`) });
  const { failedAssets = [] } = (await visit(site.url('/'))).visit.render ?? {};
  expect(Object.fromEntries(failedAssets.map(({ url, loading }) => [new URL(url).pathname, loading]))).toEqual({
    '/plain.js': undefined,
    '/late.js': 'defer',
    '/tag.js': 'async',
    '/added.js': 'async',
    '/part.js': 'module',
  });
});
