import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_PORT, type App, html, json } from '../app.js';

const TILTFILE = `
analytics_settings(enable=False)
local_resource('fares', 'echo Adults pay 4')
local_resource('tides', 'echo Error: no tide table && exit 1')
`;

export default {
  about: 'Tilt 0.36, a development runner; React with a WebSocket',
  packages: ['tilt=0.36.3'],
  async start({ data, serve }) {
    writeFileSync(join(data, 'Tiltfile'), TILTFILE);
    await serve(['tilt', 'up', '--stream', `--port=${APP_PORT}`], '/api/view');
  },
  pages: [
    '/',
    '/r/fares/overview',
    '/r/tides/overview',
    '/r/(all)/overview',
    '/r/(Tiltfile)/overview',
    '/r/fares/overview?term=pay',
    '/overview',
    '/?down',
    '/?gone',
  ],
  faults: [
    { url: /websocket_token/, page: /Tiltfile/, answer: html(502, '<h1>Bad Gateway</h1>') },
    { url: /websocket_token/, page: /term=pay/, answer: 'silence' },
    { url: /websocket_token/, page: /7400\/overview/, answer: html(200, '<!doctype html><title>Sign in</title>') },
    { url: /websocket_token/, page: /\?down/, answer: 'reset' },
    { url: /bundle\.js|main\.\w+\.js/, page: /\?gone/, answer: json(404, {}) },
  ],
  broken: {
    '/r/fares/overview?term=pay': '"Loading…" for good',
    '/?down': '"Connecting…" and "Loading…" for good',
    '/?gone': 'a blank page',
  },
} satisfies App;
