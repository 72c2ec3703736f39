import { article, page, prose } from '../../../../fixtures/html.js';
import { expect, test } from '../../../support/visitor.js';

const LINKS = '<p><a href="/a">Dunes</a> <a href="/b">Marsh</a> <button>More</button></p>';
const FILLS = 'position:fixed;inset:0;background:#0008';
const LONG = ['a', 'b', 'c', 'd']
  .flatMap(prose)
  .map((text) => `<p style="height:150px">${text}</p>`)
  .join('');
const styled = (css, body = LINKS) =>
  page(
    `<h1>Walks</h1>${body}${prose('x')
      .map((text) => `<p>${text}</p>`)
      .join('')}`,
    { head: `<style>body{margin:0}${css}</style>` },
  );

const OBSTACLES = {
  covered: {
    'a backdrop': styled('', `${LINKS}<div class="veil" style="${FILLS}" onclick=""></div>`),
    'a layer with no colour': styled('', `${LINKS}<div style="position:fixed;inset:0"></div>`),
    'a dialog under its own backdrop': styled(
      '',
      `${LINKS}<div role="dialog" style="position:fixed;inset:40%">Hello <button>OK</button></div><div style="${FILLS}"></div>`,
    ),
    'a body that ignores clicks': styled('body{pointer-events:none}'),
  },
  unscrollable: {
    'a locked body': styled('body{overflow:hidden}', LONG),
    'a pane that clips': styled('main{height:90vh;overflow:hidden}', LONG),
    'a fixed body': styled('body{position:fixed}', LONG),
  },
  invisible: {
    'white on white': styled('main{color:oklch(0.99 0 0)}'),
    'a menu that lost its background': styled('nav{color:#fff}'),
    'dark on dark': styled('body{background:#111;color:#161616}'),
  },
  unstyled: { 'no styles': article('Walks', LINKS) },
  none: {
    'a modal with a button': styled(
      'body{overflow:hidden}',
      `${LINKS}${LONG}<div style="${FILLS}"><p style="margin:40vh">News <button>Close</button></p></div>`,
    ),
    'a modal with a cross': styled(
      '',
      `${LINKS}<div style="${FILLS}"><p style="margin:40vh">News <span style="cursor:pointer">×</span></p></div>`,
    ),
    'a native dialog': styled('', `${LINKS}<dialog id="d">News</dialog><script>d.showModal()</script>`),
    'a request for consent in a frame': styled(
      'body{overflow:hidden}',
      `${LINKS}${LONG}<div style="${FILLS}"><iframe style="margin:30vh" srcdoc="<button>Agree</button>"></iframe></div>`,
    ),
    'a layer that lets clicks through': styled('', `${LINKS}<div style="${FILLS};pointer-events:none"></div>`),
    'an application in a fixed box': styled(
      'body{overflow:hidden}main{position:fixed;inset:0;overflow:auto}',
      LINKS + LONG,
    ),
    'a scroll bar of its own': styled(
      'main{height:90vh;overflow:hidden}',
      `${LONG}<script>document.querySelector('main').addEventListener('wheel', () => {})</script>`,
    ),
    'a text that is cut short': styled('main{height:200px;overflow:hidden}', LONG),
    'white on a box behind it': styled(
      'main{position:relative;color:#fff}',
      '<div style="position:absolute;inset:0;z-index:-1;background:#036"></div>',
    ),
    'white on a gradient': styled('main{color:#fff;background:linear-gradient(#036,#063)}'),
    'a dark scheme': styled(':root{color-scheme:dark}'),
  },
};

for (const [kind, pages] of Object.entries(OBSTACLES)) {
  test(`obstacles: ${kind}`, async ({ serve, visit }) => {
    const site = await serve(Object.fromEntries(Object.values(pages).map((html, index) => [`/${index}`, html])));
    for (const [index, name] of Object.keys(pages).entries()) {
      const { obstacles = [] } = (await visit(site.url(`/${index}`))).visit.render.view;
      expect
        .soft(
          obstacles.map((one) => one.kind),
          name,
        )
        .toEqual(kind === 'none' ? [] : [kind]);
    }
  });
}

test('translation keys and markup are read where an application words the text', async ({ serve, visit }) => {
  const body = `<button>cart.add</button><p>jane.smith</p><p>Posted by null</p><p>Costs &lt;b&gt;£4&lt;/b&gt;</p><p><code>log.level</code></p>
    <table><tr><td>retention.days</td></tr></table><p><a href="/users/tom.baker">tom.baker</a></p>`;
  const site = await serve({ '/': article('Walks', body) });
  expect((await visit(site.url('/'))).visit.render.view.placeholders).toEqual([
    { token: 'null', text: 'Posted by null', isDoubtful: true },
    { kind: 'markup', token: '<b>£4</b>', text: 'Costs <b>£4</b>' },
    { kind: 'key', token: 'cart.add', text: 'cart.add' },
    { kind: 'key', token: 'jane.smith', text: 'jane.smith', isDoubtful: true },
  ]);
});
