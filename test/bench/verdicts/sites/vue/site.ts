import { broken, type CorpusSite, healthy } from '../../corpus.js';
import { dropped, never, otherPaths, record, refusal, staticHost } from '../../replies.js';

const recipe = (title: string, step: string) => record(title, [step, 'Mit Salz abschmecken und warm servieren.']);

const pages = [
  healthy('/', 'ordinary', 'a list of links, without landmarks'),
  healthy('/rezept/linsen', 'error-page', 'the error box is hidden', {
    '/api/rezepte/linsen': recipe('Linsensuppe', 'Die Linsen über Nacht einweichen und eine Stunde köcheln lassen.'),
  }),
  healthy('/rezept/hefeteig', 'error-page', 'about baking mistakes', {
    '/api/rezepte/hefeteig': recipe(
      'Fehler beim Hefeteig',
      'Ist etwas schiefgelaufen? Meist war die Milch zu heiß. Versuchen Sie es erneut mit lauwarmer Milch.',
    ),
  }),
  healthy('/rezept/spaetzle', 'failed-request', 'a 503, and the retry works', {
    '/api/rezepte/spaetzle?wartezeit=0': refusal(503),
    '/api/rezepte/spaetzle': recipe('Spätzle', 'Den Teig schlagen, bis er Blasen wirft, und ins Wasser schaben.'),
  }),
  healthy('/rezept/braten', 'stuck-loading', 'arrives after 6 s', {
    '/api/rezepte/braten': {
      ...recipe('Sauerbraten', 'Das Fleisch drei Tage in Essig und Gewürzen einlegen.'),
      delayMs: 6000,
    },
  }),
  healthy('/rezept/ei', 'blank-page', 'a very short recipe', {
    '/api/rezepte/ei': record('Ei', ['Sechs Minuten kochen.']),
  }),
  broken('/rezept/gulasch', 'failed-request', 'both tries lose the connection', { '/api/rezepte/gulasch': dropped }),
  broken('/rezept/knoedel', 'error-page', 'the API refuses under 200; a German apology', {
    '/api/rezepte/knoedel': { json: { ok: false } },
  }),
  broken('/rezept/strudel', 'blank-page', 'Vue logs a render error; an empty view', {
    '/api/rezepte/strudel': { json: { name: 'Strudel' } },
  }),
  broken('/rezept/stollen', 'stuck-loading', 'the German loading line stays', { '/api/rezepte/stollen': never }),
  healthy('/getraenk/schorle', 'blank-page', 'a heading and one line', {
    '/api/getraenke/schorle': { json: { name: 'Apfelschorle', pairing: 'eine Brezel' } },
  }),
  broken('/getraenk/punsch', 'placeholder-text', 'an object printed as text', {
    '/api/getraenke/punsch': { json: { name: 'Punsch', pairing: { id: 7 } } },
  }),
  broken('/getraenk/most', 'failed-request', 'an XHR gets 500; only the heading shows', {
    '/api/getraenke/most': refusal(500),
  }),
  broken('/wochenplan', 'blank-page', 'the lazy chunk is gone; an empty view'),
  broken('/konto', 'blank-page', 'a navigation guard never resolves'),
  broken('/saison', 'soft-404', 'no route matches; an empty view'),
];

export default {
  build: ['vite', 'build'],
  content: ({ built }) => ({
    pages,
    routes: {
      ...staticHost(`${built}/dist`, 'index.html'),
      '/api/links': { json: otherPaths(pages) },
      '/api/*': refusal(404),
    },
  }),
} satisfies CorpusSite;
