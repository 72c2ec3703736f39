import { APP_PORT, type App, html, json, ORIGIN, send, sessionOf, startPostgres } from '../app.js';

const PROJECT = '/api/admin/projects/default';

export default {
  about: 'Unleash 8.2, for feature flags; React and MUI with SWR',
  packages: ['nodejs=22', 'postgresql=17'],
  npm: { packages: ['unleash-server@8.2.0'] },
  async start(machine) {
    await machine.serve(['node', `${machine.modules}/unleash-server/dist/server.js`], '/health', {
      DATABASE_URL: await startPostgres(machine),
      DATABASE_SSL: 'false',
      HTTP_HOST: '127.0.0.1',
      HTTP_PORT: `${APP_PORT}`,
      UNLEASH_URL: ORIGIN,
      CHECK_VERSION: 'false',
      SEND_TELEMETRY: 'false',
    });
  },
  async signIn() {
    const headers = await sessionOf('/auth/simple/login', { username: 'admin', password: 'unleash4all' });
    for (const name of ['night-ferry', 'new-fares']) await send('POST', `${PROJECT}/features`, { name }, headers);
    await send('POST', '/api/admin/segments', { name: 'Commuters', constraints: [] }, headers);
    await send(
      'POST',
      '/api/admin/api-tokens',
      { tokenName: 'kiosk', type: 'client', environment: 'development', projects: ['*'] },
      headers,
    );
    return headers;
  },
  pages: [
    '/projects',
    '/projects/default',
    '/projects/default/features/night-ferry',
    '/projects/default/features/new-fares/logs',
    '/search',
    '/context',
    '/segments',
    '/strategies',
    '/tag-types',
    '/applications',
    '/integrations',
    '/admin/users',
    '/admin/api',
    '/playground',
  ],
  shippedFaults: [
    { error: /soft-404 \/projects\/\*/, seen: 'The event log links to a project "*", which does not exist' },
  ],
  faults: [
    { url: /admin\/projects$/, page: /projects$/, answer: json(500, { message: 'Connection terminated' }) },
    { url: /search\/events/, answer: html(502, '<h1>502 Bad Gateway</h1>') },
    { url: /search\/features/, page: /\/search/, answer: 'silence' },
    { url: /admin\/segments$/, page: /segments/, answer: json(500, { message: 'Connection terminated' }) },
    { url: /admin\/strategies$/, answer: html(200, '<!doctype html><title>Sign in</title>') },
    { url: /admin\/addons$/, answer: 'reset' },
    { url: /admin\/api-tokens$/, answer: json(403, { message: 'Forbidden' }) },
    { url: /invite-link/, answer: json(500, {}) },
    { url: /client-metrics/, answer: json(503, {}) },
    { url: /default\/flag-creators/, answer: 'reset' },
    { url: /user\/profile/, page: /tag-types|applications/, answer: json(500, {}) },
  ],
  broken: {
    '/projects': '"Error fetching projects"',
    '/projects/default/features/new-fares/logs': '"No events found." in place of one',
    '/search': 'a skeleton table',
    '/segments': 'five rows of "Segment name" in place of the segment',
    '/strategies': 'one built-in strategy, and none of the others',
    '/integrations': 'two links, and none of the integrations',
    '/admin/api': '"No tokens available" in place of one',
  },
} satisfies App;
