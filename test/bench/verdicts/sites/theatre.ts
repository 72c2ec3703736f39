// A Spanish theatre that swaps in HTML fragments, at once, on a timer or on scrolling.
import type { Handler, Reply } from '../../../../fixtures/server.js';
import { broken, type CorpusSite, healthy } from '../corpus.js';
import { linkList, never, refusal, script } from '../replies.js';

const loader = `for (const slot of document.querySelectorAll('[data-src]')) {
  const load = async () => {
    const reply = await fetch(slot.dataset.src, { signal: AbortSignal.timeout(Number(slot.dataset.limite ?? 120000)) }).catch(() => undefined);
    slot.innerHTML = reply?.ok ? await reply.text() : '<p>No hemos podido cargar esta sección. <button>Reintentar</button></p>';
  };
  if (slot.dataset.al === 'ver') new IntersectionObserver(([entry], observer) => entry.isIntersecting && (observer.disconnect(), load())).observe(slot);
  else setTimeout(load, Number(slot.dataset.al ?? 0));
}
fetch('/cuenta/sesion');`;

const page = (
  title: string,
  body: string,
) => `<!doctype html><html lang="es"><meta charset="utf-8"><title>${title}</title>
<script defer src="/fragmentos.js"></script><header>Teatro del Puerto<nav>Cartelera · Abonos · Visitas</nav></header>
<article><h1>${title}</h1>${body}</article><footer>Taquilla abierta de martes a domingo</footer></html>`;

const intro =
  '<p>Esta temporada reúne teatro clásico, danza y música de cámara. Las funciones empiezan a las ocho y las puertas abren media hora antes.</p>';
const poster = `${intro}<div style="height:1800px;background:linear-gradient(#712,#fc9)"></div><h2>Funciones y entradas</h2>`;
const dates =
  '<table><tr><th>Fecha<th>Sala<th>Precio<tr><td>12 de marzo<td>Principal<td>24 €<tr><td>13 de marzo<td>Principal<td>18 €</table>';
const section = (title: string, name: string, reply: Reply | Handler, before = '', attributes = '') => ({
  page: page(title, `${before}<div data-src="/parciales/${name}" ${attributes}>Cargando…</div>`),
  [`/parciales/${name}`]: reply,
});

const pages = [
  healthy(
    '/cartelera',
    'failed-request',
    'a fetch that is meant to return HTML',
    section('Cartelera', 'cartelera', dates),
  ),
  healthy(
    '/danza',
    'stuck-loading',
    'dates load on scrolling',
    section('Danza', 'danza', dates, poster, 'data-al="ver"'),
  ),
  broken(
    '/opera',
    'failed-request',
    'dates fail on scrolling',
    section('Ópera', 'opera', refusal(500), poster, 'data-al="ver"'),
  ),
  healthy(
    '/infantil',
    'stuck-loading',
    'dates load after a timer',
    section('Infantil', 'infantil', dates, '', 'data-al="2000"'),
  ),
  broken(
    '/abonos',
    'failed-request',
    'a request after a timer gets 503',
    section('Abonos', 'abonos', refusal(503), intro, 'data-al="1000"'),
  ),
  broken(
    '/butacas',
    'failed-request',
    'the page gives up on its request',
    section('Butacas', 'butacas', never, '', 'data-limite="2000"'),
  ),
  broken('/giras', 'blank-page', 'an empty reply leaves the page with nothing', section('', 'giras', '')),
  broken(
    '/talleres',
    'flaky',
    'the fragment fails on the first load only',
    section('Talleres', 'talleres', (_request, _response, nthCall) => (nthCall === 1 ? refusal(502) : dates)),
  ),
  healthy(
    '/aforo',
    'flaky',
    'a figure that changes on each load',
    section(
      'Aforo',
      'aforo',
      (_request, _response, nthCall) => `<p>Quedan ${200 - nthCall} butacas para esta noche.</p>`,
    ),
  ),
  healthy('/directo', 'stuck-loading', 'a long poll stays open behind full content', {
    page: page('En directo', `${intro}${dates}<script>fetch('/avisos/espera')</script>`),
    '/avisos/espera': never,
  }),
  healthy('/obras/errores', 'error-page', 'a play with errors in its title', {
    page: page('La comedia de los errores', `<p>Dos parejas de gemelos y un día en que todo sale mal.</p>${dates}`),
  }),
  healthy('/mecenas', 'stuck-loading', 'a progress bar that shows money raised', {
    page: page(
      'Un telón nuevo',
      '<p>Ya hemos reunido 6.400 € de los 10.000 € necesarios.</p><progress value="64" max="100"></progress><button>Donar</button>',
    ),
  }),
];

export default {
  content: () => ({
    pages: [
      healthy('/', 'ordinary', 'the home page', { page: page('Bienvenidos', intro + linkList(pages)) }),
      ...pages,
    ],
    routes: { '/fragmentos.js': script(loader), '/cuenta/sesion': refusal(403) },
  }),
} satisfies CorpusSite;
