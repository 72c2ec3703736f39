import { broken, type CorpusSite, healthy } from '../../corpus.js';
import { lostChunks, otherPaths, refusal } from '../../replies.js';

const pages = [
  healthy('/', 'failed-request', 'prefetches broken pages and a lost chunk'),
  healthy('/blog/launch', 'ordinary', 'a streamed post'),
  healthy('/blog/outage', 'error-page', 'a postmortem that quotes the crash screen'),
  healthy('/blog/annual', 'stuck-loading', 'streams in after 3 s'),
  broken('/blog/payroll', 'error-page', 'the server throws mid-stream; the application error screen'),
  broken('/blog/hiring', 'soft-404', 'a streamed not-found page'),
  broken('/blog/draft', 'blank-page', 'the page renders null'),
  healthy('/help/vat', 'error-page', 'ships an error boundary that is not used'),
  broken('/help/payroll', 'error-page', 'the server throws mid-stream; error.jsx shows'),
  healthy('/accounts/cash', 'ordinary', 'a list from the API', {
    '/api/accounts/cash': { json: { entries: ['Timber, £120', 'Glue, £8'] } },
  }),
  healthy('/accounts/savings', 'blank-page', 'a true empty state', {
    '/api/accounts/savings': { json: { entries: [] } },
  }),
  broken('/accounts/bank', 'failed-request', 'a 500 is passed off as the empty state', {
    '/api/accounts/bank': refusal(500),
  }),
  broken('/accounts/loans', 'error-page', 'a client-side exception', {
    '/api/accounts/loans': { json: { entries: null } },
  }),
  healthy('/clock', 'error-page', 'React recovers from a hydration mismatch'),
  broken('/pricing', 'error-page', 'the page chunk is gone'),
  healthy('/legacy/terms', 'blank-page', 'a short page with no frame'),
  broken('/legacy/export', 'error-page', 'next/error shows 500 under 200'),
  broken('/legacy/import', 'soft-404', 'next/error shows 404 under 200'),
];

export default {
  build: ['next', 'build'],
  content: async ({ built, proxy }) => ({
    pages,
    routes: {
      ...(await proxy(['next', 'start', '--hostname', '127.0.0.1'])),
      ...lostChunks(`${built}/.next/static`, '/_next/static/'),
      '/api/links': { json: otherPaths(pages) },
    },
  }),
} satisfies CorpusSite;
