import { APP_PORT, type App, html, json, ORIGIN, send, sessionOf, startPostgres } from '../app.js';

const USER = { email: 'crew@example.com', password: 'a-local-password' };

export default {
  about: 'Directus 11.13, a content system; Vue and Pinia',
  packages: ['nodejs=22', 'postgresql=17'],
  npm: { packages: ['directus@11.13.4'], compiled: ['isolated-vm'] },
  async start(machine) {
    const env = {
      DB_CLIENT: 'pg',
      DB_CONNECTION_STRING: await startPostgres(machine),
      HOST: '127.0.0.1',
      PORT: `${APP_PORT}`,
      PUBLIC_URL: ORIGIN,
      SECRET: 'a-local-secret-of-more-than-32-characters',
      ADMIN_EMAIL: USER.email,
      ADMIN_PASSWORD: USER.password,
      PROJECT_OWNER: USER.email,
      TELEMETRY: 'false',
      SESSION_REFRESH_GRACE_PERIOD: '1d',
      PRESSURE_LIMITER_ENABLED: 'false',
    };
    await machine.run(['directus', 'bootstrap'], env);
    await machine.serve(['directus', 'start'], '/server/ping', env);
  },
  async signIn() {
    const headers = await sessionOf('/auth/login', { ...USER, mode: 'session' });
    const fields = [
      { field: 'id', type: 'integer', schema: { is_primary_key: true, has_auto_increment: true }, meta: {} },
      { field: 'name', type: 'string', meta: { interface: 'input' } },
    ];
    for (const collection of ['piers', 'boats', 'fares']) {
      await send('POST', '/collections', { collection, schema: {}, meta: {}, fields }, headers);
      await send('POST', `/items/${collection}`, [{ name: 'North' }, { name: 'South' }], headers);
    }
    await send('POST', '/dashboards', { name: 'Season' }, headers);
    await send('POST', '/flows', { name: 'Nightly count', trigger: 'manual', options: {} }, headers);
    await send('PATCH', '/settings', { project_owner: USER.email }, headers);
    return headers;
  },
  entry: '/admin/content',
  pages: [
    'content/piers',
    'content/piers/1',
    'content/boats',
    'content/boats/1',
    'content/fares',
    'users',
    'files',
    'insights',
    'activity',
    'settings/data-model',
    'settings/flows',
    'settings/roles',
    'settings/policies',
    'settings/presets',
    'settings/project',
  ].map((path) => `/admin/${path}`),
  faults: [
    { url: /^\/items\/boats\?limit/, answer: json(500, { errors: [{ message: 'An unexpected error occurred.' }] }) },
    { url: /^\/items\/boats\/1/, answer: html(502, '<h1>502 Bad Gateway</h1>') },
    { url: /^\/items\/fares\?limit/, answer: 'silence' },
    { url: /^\/activity\?limit/, answer: html(200, '<!doctype html><title>Sign in</title>') },
    { url: /^\/policies\?/, answer: 'reset' },
    { url: /^\/dashboards/, page: /insights/, answer: json(503, {}) },
    { url: /^\/items\/piers\?aggregate/, answer: json(500, {}) },
    { url: /^\/users\/me\/track/, answer: json(500, {}) },
    { url: /avatar.modified_on$/, page: /files|flows/, answer: 'reset' },
    { url: /^\/shares.*piers/, answer: 'silence' },
  ],
  broken: {
    '/admin/content/boats': '"Unexpected Error"',
    '/admin/content/boats/1': '"Page Not Found"',
    '/admin/content/fares': '"Loading..."',
    '/admin/insights': '"No Dashboards" in place of one',
    '/admin/activity': 'nothing under the title',
    '/admin/settings/policies': 'an "Unexpected Error" dialog over an empty table',
  },
} satisfies App;
