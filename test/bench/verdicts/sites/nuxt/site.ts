import { broken, type CorpusSite, healthy } from '../../corpus.js';
import { never, otherPaths, record, refusal } from '../../replies.js';

const notice = (title: string, text: string) => record(title, [text, 'Un livret est disponible à l’accueil.']);

const pages = [
  healthy('/', 'ordinary', 'the home page'),
  healthy('/horaires', 'blank-page', 'three words'),
  healthy('/oeuvres/phare', 'stuck-loading', 'arrives after 3 s', {
    '/api/oeuvres/phare': { ...notice('Le Phare', 'Huile sur toile peinte sur la jetée en 1887.'), delayMs: 3000 },
  }),
  healthy('/oeuvres/quai', 'stuck-loading', 'a painting named Loading', {
    '/api/oeuvres/quai': notice('Chargement', 'Des dockers hissent des sacs de café à bord d’un trois-mâts.'),
  }),
  healthy('/oeuvres/epave', 'soft-404', 'about a wreck that was never found', {
    '/api/oeuvres/epave': notice(
      'L’épave introuvable',
      'Maquette d’un brick disparu en 1842, que trois campagnes de fouilles ont cherché en vain.',
    ),
  }),
  broken('/oeuvres/filets', 'failed-request', 'the work answers 500', { '/api/oeuvres/filets': refusal(500) }),
  broken('/oeuvres/regate', 'stuck-loading', 'the French loading line stays', { '/api/oeuvres/regate': never }),
  broken('/oeuvres/mouette', 'soft-404', 'a French not-found heading'),
  healthy('/visite/salle/cartes', 'ordinary', 'client-rendered', {
    '/api/salles/cartes': notice('Salle des cartes', 'Quarante portulans retracent les routes du sel et de la morue.'),
  }),
  broken('/visite/salle/moteurs', 'error-page', 'a fatal error; the default 500 screen', {
    '/api/salles/moteurs': { json: { isLocked: true } },
  }),
  broken('/visite/salle/voiles', 'error-page', 'setup throws a TypeError', { '/api/salles/voiles': { json: {} } }),
  broken('/visite/audioguide', 'soft-404', 'no client route; the default 404 screen'),
];

export default {
  build: ['nuxt', 'build'],
  content: async ({ proxy }) => ({
    pages,
    routes: {
      ...(await proxy([process.execPath, '.output/server/index.mjs'])),
      '/api/links': { json: otherPaths(pages) },
      '/api/oeuvres/*': { json: {} },
      '/api/*': refusal(404),
    },
  }),
} satisfies CorpusSite;
