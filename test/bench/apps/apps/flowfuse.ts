import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_PORT, type App, html, json, ORIGIN, send, sessionOf, startPostgres } from '../app.js';

const CONFIG = {
  port: APP_PORT,
  host: '127.0.0.1',
  base_url: ORIGIN,
  db: { type: 'postgres', host: '127.0.0.1', user: 'postgres', database: 'postgres' },
  driver: { type: 'stub' },
  telemetry: { enabled: false },
};
const USER = { username: 'crew', password: 'a-local-password-of-some-length' };

export default {
  about: 'FlowFuse 2.4, which hosts Node-RED; Vue and Vuex with Tailwind',
  packages: ['nodejs=20', 'postgresql=17'],
  npm: { packages: ['@flowfuse/flowfuse@2.4.0'], compiled: ['bcrypt'] },
  async start(machine) {
    await startPostgres(machine);
    mkdirSync(join(machine.data, 'etc'));
    writeFileSync(join(machine.data, 'etc', 'flowforge.yml'), JSON.stringify(CONFIG));
    await machine.serve(['flowfuse'], '/setup/status', { FLOWFORGE_HOME: machine.data });
    const setup = await fetch(`${ORIGIN}/setup`);
    const headers = { cookie: setup.headers.get('set-cookie')?.split(';')[0] as string };
    const _csrf = (await setup.text()).match(/SETUP_CSRF_TOKEN\W+([\w-]+)/)?.[1];
    await send('POST', '/setup/create-user', { ...USER, name: 'Deck Crew', email: 'crew@example.com', _csrf }, headers);
    await send('POST', '/setup/finish', { _csrf }, headers);
  },
  async signIn() {
    const headers = await sessionOf('/account/login', USER);
    const { types } = await send('GET', '/api/v1/team-types', undefined, headers);
    const team = await send('POST', '/api/v1/teams', { name: 'Harbour', slug: 'harbour', type: types[0].id }, headers);
    await send('POST', '/api/v1/applications', { name: 'Gates', teamId: team.id }, headers);
    await send('POST', '/api/v1/devices', { name: 'North gate', type: 'kiosk', team: team.id }, headers);
    return headers;
  },
  pages: [
    ...['applications', 'instances', 'devices', 'members/general', 'audit-log', 'settings/general'].map(
      (path) => `/team/harbour/${path}`,
    ),
    ...['overview', 'users/general', 'teams', 'stacks', 'templates', 'audit-log'].map((path) => `/admin/${path}`),
    '/account/settings',
    '/account/teams',
  ],
  faults: [
    {
      url: /\/applications\?/,
      page: /applications/,
      answer: json(500, { code: 'unexpected_error', error: 'Query timed out' }),
    },
    { url: /teams\/\w+\/devices$/, answer: 'silence' },
    { url: /\/members$/, page: /members/, answer: html(502, '<h1>502 Bad Gateway</h1>') },
    { url: /admin\/stats/, answer: 'reset' },
    { url: /v1\/teams\?/, answer: html(200, '<!doctype html><title>Sign in</title>') },
    { url: /user\/invitations/, page: /instances|templates/, answer: json(500, {}) },
    { url: /\/members$/, page: /audit-log/, answer: json(500, {}) },
    { url: /filter=inactive/, answer: json(500, {}) },
  ],
  broken: {
    '/team/harbour/applications': '"Loading Applications..." and a red toast',
    '/team/harbour/devices': '"Loading Devices..."',
    '/team/harbour/members/general': '"Loading Team..."',
    '/admin/overview': '"Oh Dear. We tried phoning the server"',
    '/admin/teams': '"Loading Teams"',
    '/admin/stacks': '"Loading Stacks..." and a red toast',
  },
  doubtful: ['/team/harbour/audit-log', '/admin/templates'],
} satisfies App;
