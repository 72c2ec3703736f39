// A back end that fails while it warms up.
import { article, page } from '../../../../fixtures/html.js';
import type { Handler, Reply } from '../../../../fixtures/server.js';
import { broken, type CorpusSite, healthy } from '../corpus.js';
import { linkList, record, refusal } from '../replies.js';

const atFirst =
  (first: Reply, later: Reply): Handler =>
  (_request, _response, nthCall) =>
    nthCall === 1 ? first : later;

const filledFrom = (url: string, tries: number) =>
  page(`<script type="module">
let response;
for (let left = ${tries}; left > 0 && !response?.ok; left--) response = await fetch('${url}');
document.querySelector('main').textContent = response.ok ? (await response.json()).paragraphs.join(' ') : 'Could not load the notes.';
</script>`);

const pages = [
  broken('/birds', 'flaky', 'its data fails on the first load only', {
    page: filledFrom('/api/birds', 1),
    '/api/birds': atFirst(refusal(500), record('Birds')),
  }),
  broken('/moths', 'flaky', 'an error screen on the first load only', {
    page: atFirst(page('<h1>Internal Server Error</h1>'), article('Moths')),
  }),
  broken('/ferns', 'flaky', 'blank on the first load only', { page: atFirst(page(''), article('Ferns')) }),
  healthy('/frogs', 'flaky', 'the page retries at once, unseen', {
    page: filledFrom('/api/frogs', 2),
    '/api/frogs': atFirst(refusal(503), record('Frogs')),
  }),
  healthy('/random', 'flaky', 'other text on each load', {
    page: (_request, _response, nthCall) => article(`Walk ${nthCall}`),
  }),
  healthy('/mosses', 'flaky', 'slow on the first load', {
    page: atFirst({ body: article('Mosses'), delayMs: 4000 }, article('Mosses')),
  }),
];

export default {
  content: () => ({
    pages: [healthy('/', 'ordinary', 'the home page', { page: article('Field notes', linkList(pages)) }), ...pages],
  }),
} satisfies CorpusSite;
