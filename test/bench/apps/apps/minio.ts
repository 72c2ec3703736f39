import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { APP_PORT, type App, html, json, ORIGIN, send } from '../app.js';

const USER = { accessKey: 'crew', secretKey: 'a-local-password' };

async function signIn(): Promise<Record<string, string>> {
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(USER) };
  const response = await fetch(`${ORIGIN}/api/v1/login`, init);
  return { cookie: String(response.headers.getSetCookie()[0]).replace(/;.*/, '') };
}

export default {
  about: "MinIO's console of January 2025, for an object store; React and Redux with a WebSocket",
  packages: ['minio-server=2025.01.20.14.49.07'],
  async start({ data, serve }) {
    mkdirSync(join(data, 'store'));
    const ports = ['--address', '127.0.0.1:7408', '--console-address', `127.0.0.1:${APP_PORT}`];
    const env = { MINIO_ROOT_USER: USER.accessKey, MINIO_ROOT_PASSWORD: USER.secretKey, MINIO_UPDATE: 'off' };
    await serve(['minio', 'server', 'store', ...ports], '/api/v1/login', env);
    const session = await signIn();
    for (const name of ['tickets', 'photos']) await send('POST', '/api/v1/buckets', { name }, session);
    const clerk = { accessKey: 'clerk', secretKey: 'another-password', groups: [], policies: ['readonly'] };
    await send('POST', '/api/v1/users', clerk, session);
    await send('POST', '/api/v1/groups', { group: 'office', members: ['clerk'] }, session);
  },
  signIn,
  pages: [
    '/browser',
    '/buckets',
    '/buckets/tickets/admin/summary',
    '/buckets/photos/admin/summary',
    '/access-keys',
    '/policies',
    '/policies/readonly',
    '/identity/users',
    '/identity/groups',
    '/tools/metrics',
    '/settings/configurations/region',
    '/settings/event-destinations',
  ],
  faults: [
    { url: /v1\/policies$/, answer: 'silence' },
    { url: /v1\/users$/, answer: html(200, '<!doctype html><title>Portal</title><h1>Staff portal</h1>') },
    { url: /v1\/groups$/, answer: json(200, '{"groups":["off') },
    { url: /admin\/info/, answer: 'reset' },
    { url: /configs\/region/, answer: html(502, '<h1>502 Bad Gateway</h1>') },
    { url: /photos\/quota/, answer: json(500, { message: 'an error occurred, please try again' }) },
    { url: /readonly\/groups/, answer: 'silence' },
    { url: /^\/ws\//, answer: 'reset' },
  ],
  broken: {
    '/buckets/photos/admin/summary': 'a red banner, "an error occurred"',
    '/policies': '"Loading..."',
    '/identity/users': 'a guide in place of one user',
    '/identity/groups': 'a guide in place of one group',
    '/tools/metrics': 'a progress bar and no figures',
    '/settings/configurations/region': 'a red banner with a JSON syntax error',
  },
} satisfies App;
