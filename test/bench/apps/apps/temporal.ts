import { APP_PORT, type App } from '../app.js';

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
  faults: [],
  broken: {},
} satisfies App;
