import { article, page } from '../../../../fixtures/html.js';
import { expect, test } from '../../../support/visitor.js';

const FILLS = 'position:fixed;inset:0;width:100%;height:100%;border:0';
const MESSAGE = `<h2>Build failed</h2>${'<p>at render</p>'.repeat(25)}`;

const COVERS = {
  'a layer': `<div style="${FILLS};background:#fff">${MESSAGE}</div>`,
  'a shadow root': `<dev-error-layer><template shadowrootmode="open">
    <div style="${FILLS};background:#000a">${MESSAGE}</div></template></dev-error-layer>`,
  'a frame': `<iframe style="${FILLS}" srcdoc="<body style='background:#222;margin:0;height:100vh'>${MESSAGE}"></iframe>`,
};

for (const [name, cover] of Object.entries(COVERS)) {
  test(`what covers a complete page in ${name} is a dialog`, async ({ serve, visit }) => {
    const site = await serve({ '/': article('Dunes').replace('</body>', `${cover}</body>`) });
    const { render } = (await visit(site.url('/'))).visit;
    expect(render?.view.covered).toBe(true);
    expect(render?.view.blocks.find(({ text }) => text === 'Build failed')?.overlay).toBe('dialog');
    expect(render?.view.blocks.find(({ text }) => text === 'Dunes')?.overlay).toBeUndefined();
  });
}

test('a backdrop covers nothing, a closed drawer shows nothing, and a loader is known by its words', async ({
  serve,
  visit,
}) => {
  const drawer = (text: string) => `<div style="position:absolute;top:0;left:100%;width:200px">${text}</div>`;
  const box = (overflow: string, text: string) =>
    `<div style="position:relative;width:300px;height:40px;overflow:${overflow}">${drawer(text)}</div>`;
  const body = `<div style="${FILLS};background:#eee;z-index:-1"></div>${drawer('Beside the screen')}
    ${box('hidden', 'Clipped')}${box('auto', 'Scrolled to')}<ul><li class="loading">Loading ...</li></ul>
    <label><input type="checkbox"> Initializing</label>`;
  const site = await serve({ '/': article('Dunes', body) });
  const { view } = (await visit(site.url('/'))).visit.render ?? {};
  expect(view?.covered).toBeUndefined();
  expect(view?.blocks.map(({ text }) => text).filter((text) => /Beside|Clipped|Scrolled/.test(text))).toEqual([
    'Scrolled to',
  ]);
  expect(view?.loaders).toMatchObject([{ label: 'Loading ...', sign: 'text' }]);
});

test('a style sheet and a script in the head that never answer are named', async ({ serve, visitorWith }) => {
  const head =
    '<link rel="stylesheet" href="/never.css"><script async src="/never-async.js"></script><script src="/never.js"></script>';
  const site = await serve({ '/': page('<h1>Dunes</h1>', { head }), '/never*': () => undefined });
  const { render } = (await (await visitorWith({ timeout: 3 })).visit({ url: site.url('/') })).visit;
  expect(render?.pendingAssets).toEqual([
    { url: site.url('/never.css'), kind: 'style' },
    { url: site.url('/never.js'), kind: 'script' },
  ]);
});

test('the label of an invalid field is not named as an error, and a message is', async ({ serve, visit }) => {
  const body = '<div class="field error"><label>Name</label><input></div><div class="error">Out of order</div>';
  const site = await serve({ '/': page(body) });
  const { blocks } = (await visit(site.url('/'))).visit.render.view;
  expect(blocks.filter(({ alarm }) => alarm === 'named').map(({ text }) => text)).toEqual(['Out of order']);
});
