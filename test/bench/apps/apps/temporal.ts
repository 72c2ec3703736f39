import { APP_PORT, type App, html, json } from '../app.js';

export default {
  about: "Temporal 1.7's web UI, for a workflow engine; SvelteKit",
  packages: ['temporalio-cli=1.7.0'],
  async start({ run, serve }) {
    await serve(
      ['temporal', 'server', 'start-dev', '--ui-port', `${APP_PORT}`, '--namespace', 'billing'],
      '/api/v1/namespaces',
    );
    const job = ['--task-queue', 'tickets', '--type', 'IssueTicket'];
    for (const id of ['ticket-1', 'ticket-2', 'ticket-3'])
      await run(['temporal', 'workflow', 'start', ...job, '--workflow-id', id]);
    await run(['temporal', 'workflow', 'terminate', '--workflow-id', 'ticket-3', '--reason', 'Payment failed']);
    await run(['temporal', 'schedule', 'create', ...job, '--schedule-id', 'nightly', '--interval', '24h']);
  },
  pages: [
    '/namespaces/default/workflows',
    '/namespaces',
    '/namespaces/default',
    '/namespaces/billing',
    '/namespaces/billing/workflows',
    '/namespaces/default/workflows/ticket-1',
    '/namespaces/default/schedules',
    '/namespaces/default/schedules/nightly',
    '/namespaces/default/batch-operations',
    '/namespaces/default/task-queues/tickets',
    '/namespaces/default/archival',
    '/nexus',
  ],
  shippedFaults: [{ error: /\/query[:/]/, seen: '"An Error Occurred", since no worker answers queries' }],
  faults: [
    {
      url: /default\/workflows\?pageSize/,
      answer: json(503, { code: 14, message: 'visibility store is unavailable' }),
    },
    { url: /ticket-1\/history/, answer: 'silence' },
    { url: /default\/schedules\?/, answer: html(200, '<!doctype html><title>Portal</title><h1>Staff portal</h1>') },
    { url: /schedules\/nightly\?/, answer: json(403, { code: 7, message: 'Request unauthorized.' }) },
    { url: /batch-operations\?/, answer: 'reset' },
    { url: /nexus\/endpoints/, answer: json(500, { code: 13, message: 'context deadline exceeded' }) },
    { url: /billing\/workflow-count\?query=%60/, answer: json(500, { code: 13, message: 'count failed' }) },
    { url: /system-info/, page: /archival/, answer: json(404, { code: 5, message: 'Not Found' }) },
    { url: /taskQueueType=3/, page: /task-queues/, answer: json(400, { code: 3, message: 'unknown type' }) },
  ],
  broken: {
    '/namespaces/default/workflows': '"An Error Occurred" in place of three workflows',
    '/namespaces/default/schedules': 'a skeleton table',
    '/namespaces/default/schedules/nightly': 'a white page',
    '/namespaces/default/batch-operations': 'a title and a toast, "Failed to fetch"',
    '/namespaces/default/task-queues/tickets': 'a toast, "400 Bad Request"',
    '/namespaces/default/archival': 'the 500 page',
    '/nexus': 'the 500 page',
  },
  doubtful: ['/namespaces/default/workflows/ticket-1'],
} satisfies App;
