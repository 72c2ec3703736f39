import { broken, type CorpusSite, healthy } from '../../corpus.js';
import { never, otherPaths, record, refusal, staticHost } from '../../replies.js';

const pages = [
  healthy('/', 'failed-request', 'the session check answers 403, as on every page'),
  healthy('/entrar', 'blank-page', 'only a form, with a hidden alert'),
  healthy('/especialidades/pediatria', 'stuck-loading', 'an SVG spinner for 3 s', {
    '/api/especialidades/pediatria': {
      ...record('Pediatria', ['Acompanhamos crianças do nascimento aos doze anos.']),
      delayMs: 3000,
    },
  }),
  healthy('/especialidades/visao', 'error-page', 'about refractive errors', {
    '/api/especialidades/visao': record('Erro de refração', [
      'Miopia e astigmatismo são corrigidos com óculos ou lentes.',
    ]),
  }),
  broken('/especialidades/pele', 'stuck-loading', 'an unnamed SVG spinner stays', {
    '/api/especialidades/pele': never,
  }),
  broken('/especialidades/sono', 'failed-request', 'the data answers 403', {
    '/api/especialidades/sono': refusal(403),
  }),
  healthy('/unidades/centro', 'ordinary', 'a resolved route', {
    '/api/unidades/centro': record('Unidade Centro', ['Fica a dois minutos do metrô e tem estacionamento próprio.']),
  }),
  broken('/unidades/praia', 'failed-request', 'the resolver gets 500', { '/api/unidades/praia': refusal(500) }),
  broken('/agendar', 'blank-page', 'a provider is missing; an empty outlet'),
  broken('/exames', 'blank-page', 'the lazy chunk is gone'),
  broken('/convenios', 'soft-404', 'no route matches; an empty outlet'),
];

export default {
  build: ['ng', 'build'],
  content: ({ built }) => ({
    pages,
    routes: {
      ...staticHost(`${built}/dist/browser`, 'index.html'),
      '/auth/session': refusal(403),
      '/api/links': { json: otherPaths(pages) },
      '/api/*': refusal(404),
    },
  }),
} satisfies CorpusSite;
