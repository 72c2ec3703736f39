// A developer portal, whose healthy pages are full of errors and templates.
import { prose } from '../../../../fixtures/html.js';
import { broken, type CorpusSite, healthy } from '../corpus.js';
import { linkList, paragraphs, refusal } from '../replies.js';

const page = (title: string, body: string) => ({
  page: `<!doctype html><html lang="en"><meta charset="utf-8"><title>${title} · Parcel API</title>
<div role="banner">Parcel API <input type="search" placeholder="Search docs"></div><div style="display:flex;gap:40px">
<div role="navigation"><p>Guides<p>Reference<p>Changelog<p>Plans</div><div role="main" style="flex:1;min-height:70vh">${body}</div></div>
<div role="contentinfo">Was this page helpful? <button>Yes</button> <button>No</button></div></html>`,
});
const guide = (title: string, extra = '') => page(title, `<h1>${title}</h1>${paragraphs(prose(title))}${extra}`);

const pages = [
  healthy(
    '/errors/404',
    'soft-404',
    'the reference entry for a status',
    page(
      '404 Not Found',
      '<h1>404 Not Found</h1><p>The API returns this status when no shipment has the given id. Test and live keys see different shipments, so check which key you sent.</p><h2>Example response</h2><pre><code>{"error": "not_found", "message": "No such shipment"}</code></pre>',
    ),
  ),
  healthy(
    '/guides/troubleshooting',
    'error-page',
    'a guide with a red callout and a stack trace',
    guide(
      'Troubleshooting',
      '<div role="alert" class="admonition danger" style="background:#fdd">A request that failed may still have bought a label.</div><pre><code>TypeError: Cannot read properties of undefined (reading \'id\')\n    at track (client.js:12:9)</code></pre>',
    ),
  ),
  healthy(
    '/guides/emails',
    'placeholder-text',
    'template syntax as code',
    guide(
      'Email templates',
      '<p>Write <code>{{ recipient.name }}</code> for the name. A missing field is <code>undefined</code>.</p>',
    ),
  ),
  broken(
    '/guides/start',
    'placeholder-text',
    'a template that was never filled',
    guide('Getting started', '<p>Welcome, {{ account.name }}. You have {{ quota.remaining }} calls left.</p>'),
  ),
  healthy(
    '/widgets/spinner',
    'stuck-loading',
    'a spinner on show in its own guide',
    guide(
      'Spinner',
      '<style>@keyframes spin{to{rotate:1turn}}</style><h2>Preview</h2><div class="spinner" role="progressbar" style="width:32px;height:32px;border:4px dotted;border-radius:50%;animation:spin 1s infinite"></div><pre><code>&lt;Spinner size="md" /&gt;</code></pre>',
    ),
  ),
  broken(
    '/reference',
    'failed-request',
    'the OpenAPI file is gone',
    page(
      'Reference',
      `<div id="swagger-ui"></div><script>fetch('/openapi.yaml').then(async (reply) => {
  document.getElementById('swagger-ui').innerHTML = reply.ok ? await reply.text() : '<h4>Failed to load API definition.</h4><p>Fetch error: Not Found /openapi.yaml</p>';
})</script>`,
    ),
  ),
  broken(
    '/playground',
    'blank-page',
    'a syntax error stops the app from mounting',
    page('Playground', '<div id="app"></div><script>const config = { key: , };</script>'),
  ),
  broken(
    '/sdks',
    'error-page',
    'a template error in place of the content',
    page('SDKs', 'Liquid error: Could not find asset snippets/sdk-table.liquid'),
  ),
  healthy('/changelog', 'failed-request', 'prefetching the next page’s data and reporting vitals both fail', {
    ...guide(
      'Changelog',
      `<link rel="prefetch" href="/page-data/old.json"><script>navigator.sendBeacon('/_vitals', '{}'); fetch('/monitoring?o=1', { method: 'POST', body: '{}' })</script>`,
    ),
    '/monitoring': refusal(429),
  }),
  healthy(
    '/plans/team',
    'missing-content',
    'has its price',
    guide('Team plan', '<p data-testid="price">$49 a month</p>'),
  ),
  broken('/plans/scale', 'missing-content', 'a plan with no price', guide('Scale plan')),
  broken('/guides/customs', 'soft-404', 'a guide that is gone, under 200'),
];

export default {
  content: () => ({
    pages: [healthy('/', 'ordinary', 'the home page', guide('Overview', linkList(pages))), ...pages],
    routes: {
      '/guides/*': page('Guides', '<h1>This page got lost in the post</h1><p>Try the search box above.</p>').page,
    },
    config: { expect: [{ path: '/plans', selector: '[data-testid="price"]' }] },
  }),
} satisfies CorpusSite;
