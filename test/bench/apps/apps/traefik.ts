import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_PORT, type App, html, json } from '../app.js';

export default {
  about: "Traefik 3.7's dashboard, for a reverse proxy; React with hash routes",
  packages: ['traefik=3.7.1'],
  earlier: { packages: ['traefik=3.0.0'] },
  async start({ data, serve }) {
    const service = { loadBalancer: { servers: [{ url: 'http://127.0.0.1:7409' }] } };
    const http = {
      routers: {
        tickets: { rule: 'Host(`tickets.test`)', service: 'tickets', middlewares: ['squeeze'] },
        // Its service is missing, so that healthy pages show an error as their data.
        lockers: { rule: 'Host(`lockers.test`)', service: 'lockers' },
      },
      services: { tickets: service },
      middlewares: { squeeze: { compress: {} } },
    };
    writeFileSync(join(data, 'routes.yml'), JSON.stringify({ http }));
    const ports = [`--entrypoints.traefik.address=127.0.0.1:${APP_PORT}`, '--entrypoints.web.address=127.0.0.1:7408'];
    await serve(
      ['traefik', '--api.insecure', '--providers.file.filename=routes.yml', ...ports],
      '/api/http/routers/tickets@file',
    );
  },
  entry: '/dashboard/',
  pages: ['/dashboard/'].concat(
    [
      'http/routers',
      'http/routers/tickets@file',
      'http/routers/lockers@file',
      'http/services',
      'http/services/tickets@file',
      'http/middlewares',
      'http/middlewares/squeeze@file',
      'tcp/routers',
    ].map((route) => `/dashboard/#/${route}`),
  ),
  shippedFaults: [{ error: /#\/http\/services\/lockers@file/, seen: 'a router links to the service that is missing' }],
  faults: [
    { url: /entrypoints$/, answer: json(500, { message: 'internal error' }) },
    { url: /http\/routers\?/, answer: json(200, { message: 'upstream timed out', code: 504 }) },
    { url: /http\/services\?/, answer: 'silence' },
    { url: /http\/middlewares\?/, answer: html(200, '<!doctype html><title>Portal</title><h1>Staff portal</h1>') },
    { url: /middlewares\/squeeze/, answer: 'reset' },
    { url: /api\/version/, answer: json(404, { message: 'not found' }) },
  ],
  broken: {
    '/dashboard/': 'grey placeholders in place of every card',
    '/dashboard/#/http/routers': 'an empty page',
    '/dashboard/#/http/routers/tickets@file': '"Sorry, we could not fetch detail information"',
    '/dashboard/#/http/services': '"No data available" and a spinner in place of four services',
    '/dashboard/#/http/middlewares': '"Failed to fetch data" in the table',
    '/dashboard/#/http/middlewares/squeeze@file': '"Sorry, we could not fetch detail information"',
  },
} satisfies App;
