// Server-rendered frames that scripts fill, with every way in which a request can fail or seem to.
import { prose } from '../../../../fixtures/html.js';
import type { Routes } from '../../../../fixtures/server.js';
import { broken, type CorpusSite, healthy } from '../corpus.js';
import { dropped, linkList, never, paragraphs, refusal, script, THIRD_PARTY_HOST } from '../replies.js';

const CORS = { 'access-control-allow-origin': '*' };
const rows = ['Van 1 is at the depot', 'Van 2 is on the coast road', 'Van 3 is charging until noon'];

function page(title: string, code: string, lead = ''): Routes {
  return {
    page: `<!doctype html><html lang="en"><title>${title} | Fleetwise</title>
<header><a href="/">Fleetwise</a><nav>Vehicles · Drivers · Reports</nav></header>
<main><h1>${title}</h1>${lead}<ul id="list" style="min-height:200px"></ul></main>
<footer>Fleetwise tracks delivery vans.</footer>
<script type="module">
const list = document.getElementById('list');
const get = async (url, init) => {
  const response = await fetch(url, init);
  if (!response.ok) throw new Error('HTTP ' + response.status);
  return response.json();
};
const post = (url, body) => get(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) });
const query = (name) => post('/graphql?op=' + name, { operationName: name, query: 'query ' + name + ' { rows }' });
const show = (rows) => { list.innerHTML = rows.map((row) => '<li>' + row).join(''); };
const quietly = () => {};
const whenSeen = (load) => new IntersectionObserver(([entry]) => entry.isIntersecting && load()).observe(list);
${code}
</script>`,
  };
}

const intro = paragraphs(prose('fleet'));
const longIntro = `<div style="height:2600px">${intro}</div><h2>Latest trips</h2>`;

function pagesFor(api: string, vendor: string) {
  return [
    healthy('/vans', 'failed-request', 'GraphQL data with an error in an optional field', {
      ...page('Vans', "show((await query('Vans')).data.rows)"),
      '/graphql?op=Vans': {
        json: { data: { rows, avatar: null }, errors: [{ message: 'No avatar', path: ['avatar'] }] },
      },
    }),
    broken('/drivers', 'failed-request', 'GraphQL errors without data', {
      ...page('Drivers', "show((await query('Drivers')).data?.rows ?? [])", intro),
      '/graphql?op=Drivers': { json: { data: null, errors: [{ message: 'Resolver timed out' }] } },
    }),
    broken('/fuel', 'failed-request', 'a sign-in page where JSON was due', {
      ...page('Fuel', "get('/api/fuel').then(show, quietly)", intro),
      '/api/fuel': '<!doctype html><title>Gateway</title><h1>Sign in to the gateway</h1>',
    }),
    healthy('/notes', 'failed-request', 'fetches an HTML fragment on purpose', {
      ...page('Notes', "list.innerHTML = await (await fetch('/api/notes')).text()"),
      '/api/notes': `<li>${rows.join('<li>')}`,
    }),
    broken(
      '/routes',
      'failed-request',
      'its own API on another port refuses CORS',
      page('Routes', `get('${api}/closed').then(show, quietly)`),
    ),
    healthy(
      '/depots',
      'failed-request',
      'its own API on another port allows CORS',
      page('Depots', `get('${api}/open').then(show)`),
    ),
    broken('/repairs', 'failed-request', 'a request that starts after 1.5 s gets 500', {
      ...page(
        'Repairs',
        "setTimeout(() => get('/api/repairs').then(show, () => show(['Repairs are unavailable.'])), 1500)",
        intro,
      ),
      '/api/repairs': refusal(500),
    }),
    broken('/trips', 'failed-request', 'a request that starts on scrolling gets 500', {
      ...page(
        'Trips',
        "whenSeen(() => get('/api/trips').then(show, () => show(['Failed to load trips.'])))",
        longIntro,
      ),
      '/api/trips': refusal(500),
    }),
    healthy(
      '/history',
      'stuck-loading',
      'a loader far down resolves on scrolling',
      page('History', "show(['Loading…']); whenSeen(() => get('/api/rows').then(show))", longIntro),
    ),
    broken('/tolls', 'failed-request', 'the second request in a row gets 429', {
      ...page('Tolls', "await get('/api/rows'); show(await get('/api/tolls'))"),
      '/api/tolls': refusal(429),
    }),
    broken('/permits', 'failed-request', 'the connection is reset', {
      ...page('Permits', "get('/api/permits').then(show, (error) => show([error]))"),
      '/api/permits': dropped,
    }),
    healthy('/shifts', 'failed-request', 'first-party telemetry gets 500', {
      ...page(
        'Shifts',
        "navigator.sendBeacon('/collect', 'view'); post('/api/v1/events', { name: 'page_view' }).catch(quietly); show(await get('/api/rows'))",
      ),
      '/collect': refusal(500),
      '/api/v1/events': refusal(500),
    }),
    healthy(
      '/support',
      'failed-request',
      'a vendor’s chat widget is down',
      page(
        'Support',
        `document.head.append(Object.assign(document.createElement('script'), { src: '${vendor}/chat.js' })); get('${vendor}/agents').catch(quietly); show(await get('/api/rows'))`,
      ),
    ),
    healthy(
      '/offers',
      'error-page',
      'a vendor’s script throws',
      page(
        'Offers',
        `document.head.append(Object.assign(document.createElement('script'), { src: '${vendor}/ads.js' })); show(await get('/api/rows'))`,
      ),
    ),
    healthy(
      '/tyres',
      'failed-request',
      'falls back to the older API',
      page('Tyres', "show(await get('/api/v2/tyres').catch(() => get('/api/rows')))"),
    ),
    healthy('/summary', 'failed-request', 'a missing regional locale falls back to English', {
      ...page(
        'Summary',
        "await get('/locales/en-US.json').catch(() => get('/locales/en.json')); show(await get('/api/rows'))",
      ),
      '/locales/en.json': { json: { hello: 'Hello' } },
    }),
    healthy('/live', 'stuck-loading', 'a long poll stays open behind full content', {
      ...page('Live', "show(await get('/api/rows')); get('/api/changes')", intro),
      '/api/changes': never,
    }),
    healthy(
      '/ticker',
      'stuck-loading',
      'polls for ever',
      page('Ticker', "setInterval(() => get('/api/rows').then(show), 300)"),
    ),
    healthy('/public', 'failed-request', 'an anonymous token refresh gets 401', {
      ...page('Public board', "await post('/oauth/refresh', {}).catch(quietly); show(await get('/api/rows'))"),
      '/oauth/refresh': refusal(401),
    }),
    broken('/invoices', 'failed-request', 'the page’s own data gets 401', {
      ...page('Invoices', "get('/api/invoices').then(show, quietly)"),
      '/api/invoices': refusal(401),
    }),
    broken('/events', 'failed-request', 'content whose endpoint is named like telemetry gets 500', {
      ...page('Events', "get('/api/events').then(show, quietly)"),
      '/api/events': refusal(500),
    }),
  ];
}

export default {
  async content({ serve }) {
    const api = await serve({ '/open': { json: rows, headers: CORS }, '/closed': { json: rows } });
    const vendor = await serve({ '/ads.js': script('window.slots.push(1)'), '*': refusal(503) }, THIRD_PARTY_HOST);
    const pages = pagesFor(api, vendor);
    return {
      pages: [healthy('/', 'ordinary', 'the home page', page('Overview', '', linkList(pages))), ...pages],
      routes: { '/api/rows': { json: rows } },
    };
  },
} satisfies CorpusSite;
