import { broken, type CorpusSite, healthy } from '../../corpus.js';
import { never, otherPaths, record, staticHost } from '../../replies.js';

const workshop = {
  title: 'Taller de encuadernación',
  paragraphs: ['Los martes a las seis, en la sala grande.'],
  percentBooked: 60,
};

const pages = [
  healthy('/', 'ordinary', 'the home page'),
  healthy('/libros/huerto', 'ordinary', 'a book', {
    '/api/libros/huerto': record('El huerto en casa', [
      'Guía práctica para cultivar tomates y hierbas en un balcón pequeño.',
    ]),
  }),
  healthy('/libros/300', 'error-page', 'a bare number as the heading, with one line', {
    '/api/libros/300': record('300', ['Novela gráfica sobre las Termópilas.']),
  }),
  healthy('/libros/ensayo', 'error-page', 'a title with the word error', {
    '/api/libros/ensayo': record('Ensayo y error', [
      'Una historia de los inventos que nacieron de un descuido en el laboratorio.',
    ]),
  }),
  broken('/libros/atlas', 'error-page', 'load throws; 500 Internal Error', { '/api/libros/atlas': { json: {} } }),
  broken('/libros/poemas', 'error-page', 'a 503 with the site’s own line', {
    '/api/libros/poemas': { json: { isLocked: true } },
  }),
  broken('/libros/cuentos', 'blank-page', 'the component throws while mounting', {
    '/api/libros/cuentos': { json: { title: 'Cuentos' } },
  }),
  broken('/libros/faro', 'soft-404', 'load raises 404 in the browser'),
  healthy('/talleres/papel', 'stuck-loading', 'a progress bar that shows bookings', {
    '/api/talleres/papel': { json: workshop },
  }),
  broken('/talleres/comic', 'stuck-loading', 'an endless progress bar', { '/api/talleres/comic': never }),
  broken('/talleres/radio', 'failed-request', 'the JSON is cut short', {
    '/api/talleres/radio': { headers: { 'content-type': 'application/json' }, body: '{"title":"Taller de ra' },
  }),
  broken('/agenda', 'soft-404', 'no route matches; 404 Not Found'),
];

export default {
  build: ['vite', 'build'],
  content: ({ built }) => ({
    pages,
    routes: {
      ...staticHost(`${built}/build`, 'index.html'),
      '/api/links': { json: otherPaths(pages) },
      '/api/libros/*': { json: null },
    },
  }),
} satisfies CorpusSite;
