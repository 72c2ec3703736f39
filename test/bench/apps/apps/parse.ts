import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_PORT, type App, html, json, ORIGIN, send, startPostgres } from '../app.js';

const MASTER = { 'x-parse-application-id': 'harbour', 'x-parse-master-key': 'a-local-key' };
const server = (modules: string, databaseURI: string): string => `
const load = require('node:module').createRequire('${modules}/');
const keys = { appId: 'harbour', masterKey: 'a-local-key', serverURL: '${ORIGIN}/parse' };
const api = new (load('parse-server').ParseServer)({ ...keys, databaseURI: '${databaseURI}' });
const dashboard = new (load('parse-dashboard'))({ apps: [{ ...keys, appName: 'Harbour' }] }, { dev: true });
api.start().then(() => load('express')().use('/parse', api.app).use('/dashboard', dashboard).listen(${APP_PORT}));
`;

export default {
  about: 'Parse Dashboard 9.2, for an application back end; React with its own stores',
  packages: ['nodejs=22', 'postgresql=17'],
  npm: { packages: ['parse-server@9.10.0', 'parse-dashboard@9.2.0'] },
  async start(machine) {
    writeFileSync(join(machine.data, 'server.cjs'), server(machine.modules, await startPostgres(machine)));
    await machine.serve(['node', 'server.cjs'], '/parse/health');
    for (const name of ['Pier', 'Boat', 'Fare', 'Trip'])
      for (const label of ['North', 'South'])
        await send('POST', `/parse/classes/${name}`, { label, seats: 40 }, MASTER);
    await send('PUT', '/parse/config', { params: { season: 'winter', maxSeats: 40 } }, MASTER);
    await send('POST', '/parse/hooks/functions', { functionName: 'book', url: 'https://example.com/book' }, MASTER);
  },
  entry: '/dashboard/apps/Harbour/',
  pages: [
    'browser/Pier',
    'browser/Boat',
    'browser/Fare',
    'browser/Trip',
    'browser/_Role',
    'config',
    'webhooks',
    'jobs/all',
    'logs/info',
    'api_console/rest',
    'settings/security',
    'views',
  ].map((path) => `/dashboard/apps/Harbour/${path}`),
  faults: [
    { url: /classes\/Boat/, page: /Boat/, answer: json(500, { code: 1, error: 'Internal server error.' }) },
    { url: /classes\/Fare/, page: /Fare/, answer: 'silence' },
    { url: /parse\/config/, page: /config/, answer: html(200, '<!doctype html><title>Sign in</title>') },
    { url: /hooks\/functions/, answer: html(502, '<h1>502 Bad Gateway</h1>') },
    { url: /scriptlog/, answer: 'reset' },
    { url: /migrations/, page: /Pier|rest/, answer: json(500, {}) },
    { url: /classes\/_User/, page: /Trip|_Role/, answer: json(503, {}) },
  ],
  broken: {
    '/dashboard/apps/Harbour/browser/Boat': '"No data to display" and a red "Internal server error"',
    '/dashboard/apps/Harbour/browser/Fare': 'empty stripes in place of two rows',
    '/dashboard/apps/Harbour/config': 'nothing under the title',
    '/dashboard/apps/Harbour/webhooks': 'nothing under the title',
    '/dashboard/apps/Harbour/logs/info': '"No logs in the last 30 days", though there are some',
  },
} satisfies App;
