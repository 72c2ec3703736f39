import { APP_PORT, type App, html, json } from '../app.js';

export default {
  about: "Signal K 2.23, for a boat's instruments; React and CoreUI with hash routes and a WebSocket",
  packages: ['nodejs=22'],
  npm: { packages: ['signalk-server@2.23.0', '--install-strategy=shallow'] },
  async start({ serve }) {
    await serve(['signalk-server', '--sample-nmea0183-data'], '/signalk', { PORT: `${APP_PORT}` });
  },
  entry: '/admin/',
  pages: [
    'dashboard',
    'webapps',
    'databrowser',
    'serverConfiguration/settings',
    'serverConfiguration/connections/-',
    'serverConfiguration/plugins/-',
    'serverConfiguration/log',
    'serverConfiguration/datafiddler',
    'serverConfiguration/backuprestore',
    'security/users',
  ].map((path) => `/admin/#/${path}`),
  shippedFaults: [{ error: /appstore: .*Internet/, seen: 'With no network, the store says that it cannot be reached' }],
  faults: [
    { url: /skServer\/webapps/, answer: json(500, { message: 'EMFILE: too many open files' }) },
    { url: /skServer\/vessel/, answer: html(502, '<h1>502 Bad Gateway</h1>') },
    { url: /skServer\/providers/, answer: 'silence' },
    { url: /skServer\/plugins/, answer: html(200, '<!doctype html><title>Sign in</title>') },
    { url: /skServer\/debugKeys/, answer: 'reset' },
    { url: /unitpreferences\/default-categories/, answer: json(500, {}) },
  ],
  broken: {
    '/admin/#/webapps': 'an empty box in place of three applications',
    '/admin/#/serverConfiguration/settings': "the form of the boat's data is gone, and the other forms stand",
    '/admin/#/serverConfiguration/connections/-': 'the headings of the table, and no connection',
    '/admin/#/serverConfiguration/plugins/-': 'the headings of the table, and no plug-in',
  },
} satisfies App;
