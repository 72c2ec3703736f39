import { APP_PORT, type App, html, json, ORIGIN, send } from '../app.js';

async function post(path: string, body: object): Promise<string> {
  return (await send('POST', `/api/${path}/`, body)).id;
}

export default {
  about: 'Prefect 3.6, a workflow scheduler; Vue',
  packages: ['prefect=3.6.23', 'greenlet'],
  async start({ data, serve }) {
    await serve(['prefect', 'server', 'start', '--port', `${APP_PORT}`], '/api/health', {
      PREFECT_UI_API_URL: `${ORIGIN}/api`,
      PREFECT_UI_STATIC_DIRECTORY: `${data}/ui`,
      PREFECT_SERVER_ANALYTICS_ENABLED: 'false',
    });
    await post('work_pools', { name: 'quay', type: 'process' });
    await post('variables', { name: 'season', value: 'winter' });
    await post('concurrency_limits', { tag: 'printer', concurrency_limit: 2 });
    for (const name of ['count-passengers', 'print-tickets']) {
      const flow = await post('flows', { name });
      await post('deployments', { name: 'daily', flow_id: flow, work_pool_name: 'quay' });
      for (const type of ['COMPLETED', 'FAILED']) await post('flow_runs', { flow_id: flow, state: { type } });
    }
  },
  pages: [
    '/dashboard',
    '/runs',
    '/flows',
    '/deployments',
    '/work-pools',
    '/work-pools/work-pool/quay',
    '/blocks',
    '/blocks/catalog',
    '/variables',
    '/automations',
    '/concurrency-limits',
    '/settings',
  ],
  faults: [
    { url: /flows\/paginate/, page: /\/flows$/, answer: json(500, { exception_message: 'Internal Server Error' }) },
    { url: /deployments\/paginate/, page: /\/deployments$/, answer: 'silence' },
    { url: /work_pools\/quay$/, page: /work-pool\/quay/, answer: 'reset' },
    { url: /block_types\/filter/, answer: html(200, '<!doctype html><title>Portal</title><h1>Staff portal</h1>') },
    { url: /variables\/filter/, answer: json(403, { detail: 'Forbidden' }) },
    { url: /v2\/concurrency_limits\/filter/, answer: html(502, '<h1>502 Bad Gateway</h1>') },
    { url: /saved_searches/, answer: json(404, { detail: 'Not Found' }) },
    { url: /flow_runs\/lateness/, answer: json(500, { exception_message: 'Internal Server Error' }) },
    { url: /admin\/version/, answer: 'silence' },
  ],
  broken: {
    '/dashboard': 'a toast, "Oops. Something went wrong."',
    '/flows': 'the toast, and an empty table in place of two flows',
    '/deployments': 'an empty table in place of two deployments',
    '/work-pools/work-pool/quay': 'the toast on an empty page',
    '/blocks/catalog': 'a title and no catalogue',
    '/variables': 'the toast, and an empty table',
    '/concurrency-limits': 'the toast, and a guide for getting started in place of one limit',
    '/settings': 'an empty page',
  },
} satisfies App;
