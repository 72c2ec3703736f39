import { broken, type CorpusSite, healthy } from '../../corpus.js';
import { never, otherPaths, record, refusal, staticHost } from '../../replies.js';

const forecast = { title: 'Forecast', paragraphs: ['Bright at first, with showers on the tops after noon.'] };

const pages = [
  healthy('/', 'failed-request', 'the session check answers 401, as on every page'),
  healthy('/trails/ridge', 'ordinary', 'a trail', { '/api/trails/ridge': record('Ridge walk') }),
  healthy('/trails/tarn', 'stuck-loading', 'a spinner for 4 s, then the trail', {
    '/api/trails/tarn': { ...record('Tarn circuit'), delayMs: 4000 },
  }),
  healthy('/trails/lost-valley', 'soft-404', 'a real trail with an unlucky name', {
    '/api/trails/lost-valley': record('The valley that was not found'),
  }),
  broken('/trails/gorge', 'failed-request', 'the trail answers 500; an apology', { '/api/trails/gorge': refusal(500) }),
  broken('/trails/moor', 'stuck-loading', 'the trail never arrives; a spinner', { '/api/trails/moor': never }),
  broken('/trails/quarry', 'soft-404', 'the API answers an empty object; a playful not-found view'),
  healthy('/huts/high', 'stuck-loading', 'a skeleton for 2 s', {
    '/api/huts/high': { ...record('High hut'), delayMs: 2000 },
  }),
  broken('/huts/low', 'failed-request', 'the hut answers 503; the skeleton stays', { '/api/huts/low': refusal(503) }),
  broken('/huts/old', 'error-page', 'a boundary with its own wording caught a TypeError', {
    '/api/huts/old': { json: { title: 'Old hut' } },
  }),
  healthy('/forecast/monday', 'placeholder-text', 'every value is there', {
    '/api/forecast/monday': { json: { ...forecast, wind: 20, celsius: 9 } },
  }),
  broken('/forecast/tuesday', 'placeholder-text', 'undefined km/h and NaN degrees', {
    '/api/forecast/tuesday': { json: forecast },
  }),
  broken('/forecast/friday', 'failed-request', 'the API path gets the HTML shell; an empty main'),
  healthy('/guides/gps', 'error-page', 'a guide about errors', {
    '/api/guides/gps': record('What to do when something went wrong with your GPS'),
  }),
  broken('/guides/winter', 'error-page', 'the loader throws; the default error screen', {
    '/api/guides/winter': refusal(502),
  }),
  broken('/guides/rivers', 'error-page', 'rendering throws; the default error screen', {
    '/api/guides/rivers': { json: { title: 'Rivers' } },
  }),
  healthy('/search', 'failed-request', 'cancels a stale request; no hits', {
    '/api/search?q=': never,
    '/api/search': { json: [] },
  }),
  broken('/planner', 'error-page', 'the lazy chunk is gone'),
  broken('/members', 'blank-page', 'the route has no element'),
  broken('/shop', 'soft-404', 'no route matches; the default 404 screen'),
  healthy('/thanks', 'blank-page', 'one short line'),
];

export default {
  build: ['vite', 'build'],
  content: ({ built }) => ({
    pages,
    routes: {
      ...staticHost(`${built}/dist`, 'index.html'),
      '/api/links': { json: otherPaths(pages) },
      '/api/me': refusal(401),
      '/api/trails/*': { json: {} },
      '/api/huts/*': refusal(404),
      '/api/guides/*': refusal(404),
    },
  }),
} satisfies CorpusSite;
