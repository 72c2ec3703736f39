// A Dutch gallery whose content is often not text, or not in the light DOM.
import { PNG } from '../../../../fixtures/html.js';
import { broken, type CorpusSite, healthy } from '../corpus.js';
import { linkList } from '../replies.js';

const page = (body: string) => ({
  page: `<!doctype html><html lang="nl"><title>Galerie Noord</title>
<style>
body { margin: 0; font: 16px sans-serif } .kop, .voet { padding: 24px; background: #eee } .midden { min-height: 420px; padding: 24px }
.draai { width: 48px; height: 48px; margin: 90px auto; border: 5px solid #ccc; border-left-color: #000; border-radius: 50%; animation: d 1s linear infinite }
.vlak { height: 90px; margin: 12px; background: #e4e4e4; animation: p 1s infinite alternate }
.doek { position: fixed; inset: 0; background: #fff }
@keyframes d { to { transform: rotate(1turn) } } @keyframes p { to { opacity: .4 } } @keyframes in { to { opacity: 1 } }
</style>
<div class="kop"><a href="/">Galerie Noord</a> · Kunstenaars · Agenda · Bezoek</div><div class="midden">${body}</div>
<div class="voet">Open van woensdag tot en met zondag. De toegang is gratis.</div>`,
});
const text =
  '<h1>Licht op het wad</h1><p>Twaalf schilders werkten een zomer lang buiten, bij eb en bij vloed. Hun doeken hangen tot eind maart in de grote zaal.</p>';
const element = (inner: string, mode = 'open') =>
  page(`<x-werk></x-werk><script>customElements.define('x-werk', class extends HTMLElement {
  connectedCallback() { this.attachShadow({ mode: '${mode}' }).innerHTML = '${inner}'; } })</script>`);

const pages = [
  healthy('/foto', 'blank-page', 'one picture', page('<img src="/blauw.png" width="480" height="320" alt="">')),
  healthy(
    '/affiche',
    'blank-page',
    'one background picture',
    page('<div style="height:400px;background:url(/blauw.png)"></div>'),
  ),
  healthy(
    '/schets',
    'blank-page',
    'a drawing on a canvas',
    page(
      "<canvas id='c' width='600' height='380'></canvas><script>const g = c.getContext('2d'); for (let i = 0; i < 30; i++) { g.fillStyle = 'hsl(' + i * 12 + ' 70% 50%)'; g.fillRect(i * 20, i * 6, 18, 200); }</script>",
    ),
  ),
  healthy('/catalogus', 'blank-page', 'the content is in a frame', {
    ...page('<iframe src="/ingebed" width="700" height="380"></iframe>'),
    '/ingebed': text,
  }),
  healthy('/zomer', 'blank-page', 'the content is in shadow DOM', element(text)),
  healthy('/herfst', 'blank-page', 'the content is in closed shadow DOM', element(text, 'closed')),
  healthy(
    '/winter',
    'blank-page',
    'the content fades in',
    page(`<div style="opacity:0;animation:in 1s 1s forwards">${text}</div>`),
  ),
  healthy(
    '/lente',
    'blank-page',
    'a timer adds the content after 2.5 s',
    page(`<script>setTimeout(() => { document.querySelector('.midden').innerHTML = '${text}'; }, 2500)</script>`),
  ),
  healthy(
    '/molen',
    'stuck-loading',
    'a turning ornament beside full text',
    page(`${text}<div class="draai" style="width:16px;height:16px;margin:0"></div>`),
  ),
  healthy(
    '/agenda',
    'stuck-loading',
    'the preloader fades out and stays in the DOM',
    page(
      `${text}<div class="doek preloader" style="transition:opacity .3s"><div class="draai"></div></div><script>setTimeout(() => { document.querySelector('.doek').style.cssText += 'opacity:0;pointer-events:none'; }, 800)</script>`,
    ),
  ),
  healthy(
    '/bezoek',
    'blank-page',
    'a cookie dialog over the content',
    page(
      `${text}<dialog id="d"><p>Wij gebruiken cookies.</p><button>Akkoord</button></dialog><script>d.showModal()</script>`,
    ),
  ),
  broken('/archief', 'blank-page', 'the custom element is never defined', page('<x-archief></x-archief>')),
  broken(
    '/winkel',
    'blank-page',
    'a script throws before it reveals the content',
    page(
      `<div id="w" style="visibility:hidden">${text}</div><script>winkelwagen.start(); w.style.visibility = ''</script>`,
    ),
  ),
  broken(
    '/film',
    'blank-page',
    'a frame with nothing in it',
    page('<iframe src="about:blank" width="700" height="380" style="border:0"></iframe>'),
  ),
  broken('/pers', 'blank-page', 'an empty root and a noscript line', {
    page: '<!doctype html><title>Pers</title><noscript>Schakel JavaScript in om deze pagina te bekijken.</noscript><div id="root"></div>',
  }),
  broken(
    '/vrienden',
    'stuck-loading',
    'the preloader never leaves the content',
    page(`${text}<div class="doek"><div class="draai"></div></div>`),
  ),
  broken(
    '/kunstenaars',
    'stuck-loading',
    'a heading over skeleton cards',
    page(`<h1>Kunstenaars</h1>${'<div class="vlak"></div>'.repeat(4)}`),
  ),
  broken(
    '/lezingen',
    'stuck-loading',
    'a loading line in shadow DOM',
    element('<p aria-busy="true">Bezig met laden…</p>'),
  ),
  broken(
    '/verhuur',
    'error-page',
    'a Dutch apology in shadow DOM',
    element('<h1>Er is iets misgegaan</h1><p>Probeer het later opnieuw.</p>'),
  ),
];

export default {
  content: () => ({
    pages: [healthy('/', 'ordinary', 'the home page', page(`<h1>Nu te zien</h1>${linkList(pages)}`)), ...pages],
    routes: { '/blauw.png': PNG },
  }),
} satisfies CorpusSite;
