import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_PORT, type App, html, json, send } from '../app.js';

/** What it runs to restart or shut down its machine. */
const NO_POWER = { restart: 'true', shutdown: 'true' };
const CONFIG = {
  bridge: { name: 'Harbour', username: '0E:11:22:33:44:55', port: 51826, pin: '031-45-154' },
  platforms: [{ platform: 'config', name: 'Config', host: '127.0.0.1', port: APP_PORT, auth: 'none', linux: NO_POWER }],
};

export default {
  about: "Homebridge's UI 5.10, for a smart home; Angular with Socket.IO",
  packages: ['nodejs=22'],
  npm: { packages: ['homebridge@1.11.1', 'homebridge-config-ui-x@5.10.0'] },
  async start({ data, serve }) {
    writeFileSync(join(data, 'config.json'), JSON.stringify(CONFIG));
    await serve(['hb-service', 'run', '--user-storage-path', data, '--allow-root'], '/api/auth/settings');
    const { access_token } = await send('GET', '/api/setup-wizard/get-setup-wizard-token');
    const user = { name: 'Deck Crew', username: 'crew', password: 'a-local-password', admin: true };
    await send('POST', '/api/setup-wizard/create-first-user', user, { authorization: `Bearer ${access_token}` });
  },
  pages: ['/', '/plugins', '/accessories', '/config', '/logs', '/settings', '/users', '/support', '/power-options'],
  faults: [
    { url: /api\/config-editor$/, answer: json(500, { statusCode: 500, message: 'Internal server error' }) },
    { url: /api\/users$/, answer: 'silence' },
    { url: /server\/ports/, answer: html(502, '<h1>502 Bad Gateway</h1>') },
    { url: /cached-accessories/, answer: json(500, {}) },
  ],
  broken: { '/config': 'the status page in place of the editor', '/users': 'a blank page' },
  doubtful: ['/settings'],
} satisfies App;
