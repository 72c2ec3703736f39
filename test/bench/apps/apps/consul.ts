import { setTimeout as sleep } from 'node:timers/promises';
import { APP_PORT, type App, html, json, send } from '../app.js';

const ELECTION_MS = 2000;

export default {
  about: 'Consul 1.7, a service registry; Ember with long polls',
  packages: ['consul=1.7.3'],
  async start({ serve }) {
    await serve(['consul', 'agent', '-dev', '-node=pier', `-http-port=${APP_PORT}`], '/v1/catalog/nodes');
    await sleep(ELECTION_MS);
    for (const Name of ['tickets', 'timetable'])
      await send('PUT', '/v1/agent/service/register', { Name, Port: 9000, Tags: ['harbour'] });
    await send('PUT', '/v1/agent/service/register', { Name: 'kiosk', Check: { TTL: '1h', Status: 'critical' } });
    for (const key of ['fares/adult', 'fares/child', 'season']) await send('PUT', `/v1/kv/${key}`, { value: 4 });
    await send('POST', '/v1/connect/intentions', { SourceName: 'kiosk', DestinationName: 'tickets', Action: 'allow' });
  },
  entry: '/ui/',
  pages: [
    'dc1/services',
    'dc1/services/tickets',
    'dc1/services/timetable',
    'dc1/services/kiosk',
    'dc1/nodes',
    'dc1/nodes/pier',
    'dc1/kv',
    'dc1/kv/fares/',
    'dc1/kv/season/edit',
    'dc1/intentions',
    'dc1/acls/tokens',
    'setting',
  ].map((path) => `/ui/${path}`),
  shippedFaults: [
    { error: /kv\/fares\/\/create/, seen: "A folder's Create link has a doubled slash, and loads as a 404" },
  ],
  faults: [
    { url: /^\/v1\/health\/service\/tickets/, answer: html(500, 'No cluster leader') },
    {
      url: /^\/v1\/discovery-chain\/timetable/,
      answer: html(500, 'Connect must be enabled in order to use this endpoint'),
    },
    { url: /^\/v1\/status\/leader/, answer: 'reset' },
    { url: /^\/v1\/coordinate\/nodes/, answer: json(200, []) },
    { url: /^\/v1\/kv\/fares/, answer: 'silence' },
    { url: /^\/v1\/kv\/season/, answer: html(200, '<!doctype html><title>Consul</title>') },
    { url: /^\/v1\/connect\/intentions/, answer: html(429, 'Too many connections') },
  ],
  broken: {
    '/ui/dc1/services/tickets': '"500 (The backend responded with an error)"',
    '/ui/dc1/nodes': 'The logo alone',
    '/ui/dc1/kv/fares/': 'A white screen',
    '/ui/dc1/kv/season/edit': '"Consul returned an error"',
    '/ui/dc1/intentions': '"429 (The backend responded with an error)"',
  },
} satisfies App;
