import { APP_PORT, type App, html, json } from '../app.js';

export default {
  about: 'Glances 3.4, a system monitor; Vue',
  packages: ['glances=3.4.0.5', 'bottle'],
  async start({ serve }) {
    await serve(['glances', '--webserver', '--bind', '127.0.0.1', '--port', `${APP_PORT}`], '/api/3/status');
  },
  pages: ['', '?down', '?slow', '?portal', '?help'].map((query) => `/${query}`),
  faults: [
    { url: /\/all$/, page: /\?down/, answer: html(500, 'Internal Server Error') },
    { url: /\/all$/, page: /\?slow/, answer: 'silence' },
    { url: /\/all\/views/, page: /\?portal/, answer: html(200, '<!doctype html><title>Sign in</title>') },
    { url: /\/help/, page: /\?help/, answer: json(404, {}) },
  ],
  broken: { '/?down': 'The logo for ever', '/?slow': 'The logo for ever', '/?portal': 'The logo for ever' },
} satisfies App;
