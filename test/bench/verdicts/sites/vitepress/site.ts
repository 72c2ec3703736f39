import { broken, type CorpusSite, healthy } from '../../corpus.js';
import { staticHost } from '../../replies.js';

const pages = [
  healthy('/', 'ordinary', 'the home page'),
  healthy('/start', 'ordinary', 'a short guide'),
  healthy('/errors', 'error-page', 'a red box and a stack trace as documentation'),
  healthy('/templates', 'placeholder-text', 'placeholders inside code'),
  healthy('/not-found', 'soft-404', 'a guide headed 404 Not Found'),
  healthy('/todo', 'blank-page', 'a heading and three words'),
  healthy('/changelog', 'placeholder-text', 'prose that speaks of undefined and NaN'),
  broken('/plugins', 'soft-404', 'the page chunk is gone, so hydration swaps in the not-found view'),
  broken('/options', 'failed-request', 'the list of options answers 404', {
    '/data/options.json': { status: 404, body: 'Not Found' },
  }),
  broken('/empty', 'blank-page', 'only the sidebar and the previous and next links'),
  broken('/migration', 'soft-404', 'the host serves 404.html under 200'),
];

export default {
  build: ['vitepress', 'build'],
  content: ({ built }) => ({ pages, routes: staticHost(`${built}/.vitepress/dist`, '404.html') }),
} satisfies CorpusSite;
