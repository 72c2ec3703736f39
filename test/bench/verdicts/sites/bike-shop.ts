// A German shop with Bootstrap's class names, XMLHttpRequest, a cookie bar and no landmarks.
import { PNG } from '../../../../fixtures/html.js';
import { broken, type CorpusSite, healthy } from '../corpus.js';
import { linkList, refusal, script } from '../replies.js';

const page = (title: string, body: string, code = '') => `<!doctype html><html lang="de"><meta charset="utf-8">
<title>${title} | Radhaus</title><style>body{margin:0;font-family:sans-serif}.navbar,.footer{background:#212529;color:#fff;padding:20px}
.container{min-height:420px;padding:24px}.d-none{display:none}.alert{padding:16px}.alert-danger{background:#f8d7da}.alert-warning{background:#fff3cd}
.spinner-border{display:inline-block;width:32px;height:32px;border:4px solid;border-right-color:transparent;border-radius:50%;animation:turn .75s linear infinite}
@keyframes turn{to{transform:rotate(1turn)}}.fixed-bottom{position:fixed;inset:auto 0 0;background:#eee;padding:12px}</style>
<div class="navbar">Radhaus · Fahrräder · Zubehör · Werkstatt <input placeholder="Suchen"></div>
<div class="container" id="inhalt">${body}</div><div class="footer">© Radhaus GmbH · Alle Preise inkl. MwSt. · Versandkostenfrei ab 50 €</div>
<div class="fixed-bottom">Wir verwenden Cookies, um unser Angebot zu verbessern. <button>Akzeptieren</button></div>
<script src="/js/shop.js"></script><script>${code}</script></html>`;

const library = `const $ = (selector) => document.querySelector(selector);
function ajax(url, done, fail = () => {}) {
  const xhr = new XMLHttpRequest();
  xhr.open('GET', url);
  xhr.onloadend = () => (xhr.status === 200 ? done(JSON.parse(xhr.responseText)) : fail());
  xhr.send();
}
const cards = (items) => { $('#liste').innerHTML = items.map((item) => '<div class="card"><h5>' + item.name + '</h5>' + item.preis + ' €</div>').join(''); };`;

const goods = [
  { name: 'Tourenrad Elbe', preis: 899 },
  { name: 'Stadtrad Isar', preis: 649 },
];
const spinner = '<div class="spinner-border" role="status"></div>';
const alarm = '<div class="alert alert-danger d-none">Die Artikel konnten leider nicht geladen werden.</div>';
const listing = (title: string, code: string, waiting = '') =>
  page(title, `<h1>${title}</h1>${alarm}<div id="liste">${waiting}</div>`, code);
const product = (title: string, extra: string, code = '') =>
  page(
    title,
    `<h1>${title}</h1><img src="/rad.png" width="200" alt="${title}"><p>Leichter Aluminiumrahmen, acht Gänge und Nabendynamo. Wir liefern fertig montiert.</p>${extra}`,
    code,
  );

const pages = [
  healthy('/raeder', 'error-page', 'the list loads and its alert stays hidden', {
    page: listing('Fahrräder', "ajax('/ajax/raeder', cards)", spinner),
    '/ajax/raeder': { json: goods, delayMs: 400 },
  }),
  broken('/helme', 'failed-request', 'a 500 reveals the alert', {
    page: listing('Helme', "ajax('/ajax/helme', cards, () => $('.alert').classList.remove('d-none'))"),
    '/ajax/helme': refusal(500),
  }),
  broken('/lampen', 'failed-request', 'a 404 leaves only the heading', {
    page: listing('Lampen', "ajax('/ajax/lampen', cards)"),
  }),
  broken('/taschen', 'stuck-loading', 'the reply changed shape, so the spinner stays', {
    page: listing('Taschen', "ajax('/ajax/taschen', cards)", spinner),
    '/ajax/taschen': { json: { items: goods } },
  }),
  broken('/reifen', 'failed-request', 'a PHP warning spoils the JSON', {
    page: listing('Reifen', "ajax('/ajax/reifen', cards)"),
    '/ajax/reifen': `<br /><b>Warning</b>: Undefined array key "sort" in <b>/var/www/liste.php</b> on line <b>14</b><br />${JSON.stringify(goods)}`,
  }),
  healthy('/angebote', 'failed-request', 'the search service fails and the plain list stands in', {
    page: listing('Angebote', "ajax('/suchdienst/angebote', cards, () => ajax('/ajax/raeder', cards))", spinner),
    '/suchdienst/angebote': refusal(503),
  }),
  broken('/schloesser', 'placeholder-text', 'prices print as undefined', {
    page: listing('Schlösser', "ajax('/ajax/schloesser', cards)"),
    '/ajax/schloesser': { json: [{ name: 'Bügelschloss' }, { name: 'Faltschloss' }] },
  }),
  healthy('/warenkorb', 'blank-page', 'an empty basket', { page: page('Warenkorb', '<p>Ihr Warenkorb ist leer.</p>') }),
  healthy('/artikel/elbe', 'error-page', 'a red sold-out notice', {
    page: product(
      'Tourenrad Elbe',
      '<div class="alert alert-danger" role="alert">Größe XL ist derzeit nicht verfügbar.</div>',
    ),
  }),
  healthy('/artikel/isar', 'failed-request', 'its own visit counter gets 500', {
    page: product('Stadtrad Isar', '', "fetch('/matomo.php?idsite=1&rec=1', { method: 'POST' })"),
    '/matomo.php': refusal(500),
  }),
  broken('/artikel/mosel', 'soft-404', 'a withdrawn product under 200'),
  broken('/kasse', 'error-page', 'an SQL error in place of the checkout', {
    page: page('Kasse', "SQLSTATE[42S02]: Base table or view not found: 1146 Table 'shop.zahlarten' doesn't exist"),
  }),
  healthy('/anmelden', 'blank-page', 'only a sign-in form', {
    page: page(
      'Anmelden',
      '<form><input placeholder="E-Mail"><input type="password" placeholder="Passwort"><button>Anmelden</button></form>',
    ),
  }),
];

export default {
  content: () => ({
    pages: [healthy('/', 'ordinary', 'the home page', { page: product('Willkommen', linkList(pages)) }), ...pages],
    routes: {
      '/js/shop.js': script(library),
      '/rad.png': PNG,
      '/artikel/*': page(
        'Shop',
        '<h2>Dieser Artikel wurde nicht gefunden</h2><p>Stöbern Sie gern in unserem Sortiment.</p>',
      ),
    },
  }),
} satisfies CorpusSite;
