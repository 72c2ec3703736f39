import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_PORT, type App, html, json } from '../app.js';

const server = (modules: string): string => `
const load = require('node:module').createRequire('${modules}/');
const { Queue, Worker } = load('bullmq');
const { BullMQAdapter } = load('@bull-board/api/bullMQAdapter');
const settings = { connection: { host: '127.0.0.1' } };
const queues = ['tickets', 'refunds', 'mails', 'reports'].map((name) => new Queue(name, settings));
for (const queue of queues) for (const name of ['North', 'South']) queue.add(name, { seats: 40 });
new Worker('tickets', async () => 'printed', settings);
new Worker('refunds', async () => { throw new Error('The bank did not answer'); }, settings);
const serverAdapter = new (load('@bull-board/express').ExpressAdapter)();
load('@bull-board/api').createBullBoard({ queues: queues.map((queue) => new BullMQAdapter(queue)), serverAdapter });
load('express')().use(serverAdapter.getRouter()).listen(${APP_PORT});
`;

export default {
  about: 'Bull Board 9.10, for job queues; React with polling',
  packages: ['nodejs=22', 'redis-server'],
  npm: { packages: ['@bull-board/express@9.10.1', '@bull-board/api@9.10.1', 'bullmq@6.9.0', 'ioredis@5', 'express@5'] },
  earlier: { npm: { packages: ['@bull-board/express@8.0.0', '@bull-board/api@8.0.0', 'bullmq@5', 'express@5'] } },
  async start({ data, modules, run, serve }) {
    await run(['redis-server', '--daemonize', 'yes', '--pidfile', 'redis.pid']);
    writeFileSync(join(data, 'server.cjs'), server(modules));
    await serve(['node', 'server.cjs'], '/api/queues');
  },
  pages: [
    '/',
    '/?status=failed',
    '/queue/tickets?status=completed',
    '/queue/tickets/1',
    '/queue/tickets/2',
    '/queue/refunds?status=failed',
    '/queue/refunds/1',
    '/queue/refunds/2',
    '/queue/mails?status=waiting',
    '/queue/reports?status=waiting',
    '/queue/tickets?status=failed',
  ],
  faults: [
    { url: /activeQueue=mails/, answer: json(500, { error: 'Connection is closed.' }) },
    { url: /activeQueue=reports/, answer: 'silence' },
    { url: /queues\/tickets\/2$/, answer: html(200, '<!doctype html><title>Sign in</title>') },
    { url: /queues\/refunds\/2$/, answer: html(502, '<h1>502 Bad Gateway</h1>') },
    { url: /tickets\/1\/flow/, answer: 'reset' },
    { url: /refunds\/1\/flow/, answer: 'silence' },
  ],
  broken: {
    '/queue/tickets/1': 'a red "Could not load the job flow" under the job',
    '/queue/tickets/2': '"Job Not found"',
    '/queue/refunds/2': '"Job Not found"',
    '/queue/mails?status=waiting': '"Queue Not found" and a toast',
    '/queue/reports?status=waiting': '"Loading..."',
  },
  doubtful: ['/queue/refunds/1'],
} satisfies App;
