import { APP_PORT, type App, html, json, send } from '../app.js';

const KEY = { 'x-api-key': 'a-local-key' };

export default {
  about: 'Syncthing 2.0, which keeps folders alike; AngularJS with long polls',
  packages: ['syncthing=2.0.15'],
  earlier: { packages: ['syncthing=1.30.0'] },
  async start({ data, serve }) {
    const gui = [`--gui-address=127.0.0.1:${APP_PORT}`, `--gui-apikey=${KEY['x-api-key']}`];
    await serve(['syncthing', 'serve', '--no-browser', '--no-restart', ...gui], '/rest/noauth/health');
    await send(
      'PATCH',
      '/rest/config/options',
      { urAccepted: -1, globalAnnounceEnabled: false, relaysEnabled: false },
      KEY,
    );
    await send('POST', '/rest/config/folders', { id: 'fares', label: 'Fares', path: `${data}/fares` }, KEY);
  },
  pages: ['', '?config', '?status', '?version', '?stats', '?lang', '?events', '?pending'].map((query) => `/${query}`),
  faults: [
    { url: /^\/rest\/config$/, page: /\?config/, answer: 'silence' },
    { url: /^\/rest\/system\/status/, page: /\?status/, answer: html(500, 'Internal Server Error') },
    { url: /^\/rest\/system\/upgrade/, page: /\?version/, answer: html(500, 'No such host') },
    { url: /^\/rest\/stats\//, page: /\?stats/, answer: json(200, {}) },
    { url: /^\/assets\/lang\/lang-/, page: /\?lang/, answer: html(404, 'Not Found') },
    { url: /^\/rest\/events/, page: /\?events/, answer: html(502, '<h1>Bad Gateway</h1>') },
    { url: /^\/rest\/cluster\/pending/, page: /\?pending/, answer: 'silence' },
  ],
  broken: {
    '/?config': 'No folder, and "(unknown device)"',
    '/?status': '"(unknown device)", with no id or version',
    '/?lang': 'No folder, and "(unknown device)"',
    '/?events': 'No folder, and "(unknown device)"',
  },
} satisfies App;
