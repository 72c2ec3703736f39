// A React Router app with utility classes, no landmarks, and a session check that gets 401 on every page.
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { broken, type CorpusSite, healthy } from '../../corpus.js';
import { never, otherPaths, record, refusal, script } from '../../replies.js';

const shell = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Deskly</title>
<style>body{margin:0;font-family:sans-serif}.flex{display:flex}.flex-1{flex:1}.w-56{width:14rem}.p-6{padding:1.5rem}.block{display:block}
.h-8{height:2rem;margin:.5rem 0}.bg-gray-200{background:#e5e7eb}.bg-slate-100{background:#f1f5f9}.text-red-600{color:#dc2626}
.text-gray-500{color:#6b7280}.animate-pulse{animation:pulse 2s infinite}@keyframes pulse{50%{opacity:.5}}</style>
<script type="module" src="/assets/index.js"></script><div id="root"></div></html>`;

const pages = [
  healthy('/', 'ordinary', 'the home page', { '/api/v2/welcome': record('Welcome to Deskly') }),
  healthy('/tickets/4101', 'error-page', 'a ticket about an error', {
    '/api/v2/tickets/4101': record('Checkout shows “Something went wrong”', [
      'Opened on Monday by the Leeds branch. Priority: high. Assigned to the payments team.',
      'A customer saw the message twice when paying by gift card. Paying by debit card worked.',
    ]),
  }),
  healthy('/tickets/4102', 'failed-request', 'a retry after a second succeeds', {
    '/api/v2/tickets/4102': (_request, _response, nthCall) => (nthCall % 2 ? refusal(502) : record('New laptop')),
  }),
  broken('/tickets/4103', 'failed-request', 'both tries get 500', { '/api/v2/tickets/4103': refusal(500) }),
  broken('/tickets/4104', 'error-page', 'a null field crashes the render', {
    '/api/v2/tickets/4104': { json: { title: 'Printer', paragraphs: null } },
  }),
  healthy('/queues/billing', 'stuck-loading', 'a skeleton for three seconds', {
    '/api/v2/queues/billing': { json: ['Refund for March', 'Change of VAT number'], delayMs: 3000 },
  }),
  healthy('/queues/urgent', 'blank-page', 'an empty state', { '/api/v2/queues/urgent': { json: [] } }),
  broken('/queues/sales', 'failed-request', 'a 403 leaves the skeleton up', { '/api/v2/queues/sales': refusal(403) }),
  broken('/queues/archive', 'stuck-loading', 'the list never answers', { '/api/v2/queues/archive': never }),
  broken('/queues/returns', 'failed-request', 'the host answers the API call with the app’s shell'),
  healthy('/agents/1', 'blank-page', 'a two-line profile', {
    '/api/v2/agents/1': { json: { name: 'Night shift', solved: 120, days: 10 } },
  }),
  broken('/agents/2', 'placeholder-text', 'NaN tickets a day', {
    '/api/v2/agents/2': { json: { name: 'Day shift', solved: 0, days: 0 } },
  }),
  healthy('/search', 'failed-request', 'the page cancels a stale search', {
    '/api/v2/search?scope=all': { ...record('All tickets'), delayMs: 2000 },
    '/api/v2/search?scope=open': record('Open tickets'),
  }),
  broken('/reports', 'error-page', 'a lost chunk ends in an error boundary'),
  broken('/settings', 'blank-page', 'a parent route with no index'),
  broken('/macros', 'soft-404', 'the catch-all route'),
];

function bundle(): string {
  const { outputFiles } = buildSync({
    entryPoints: [join(import.meta.dirname, 'main.jsx')],
    write: false,
    bundle: true,
    minify: true,
    format: 'esm',
    jsx: 'automatic',
    define: { 'process.env.NODE_ENV': '"production"' },
  });
  return outputFiles.map(({ text }) => text).join('');
}

export default {
  content: () => ({
    pages,
    routes: {
      '/assets/index.js': script(bundle()),
      '/api/v2/menu': { json: otherPaths(pages) },
      '/api/v2/users/current': refusal(401),
      '*': shell,
    },
  }),
} satisfies CorpusSite;
