import { APP_PORT, type App, html, json, send } from '../app.js';

export default {
  about: 'Z-Wave JS UI 11.27, for a smart home, with no radio; Vue and Vuetify with hash routes and Socket.IO',
  packages: ['nodejs=22'],
  npm: { packages: ['zwave-js-ui@11.27.0'] },
  async start({ data, serve }) {
    await serve(['zwave-js-ui'], '/api/auth-enabled', { PORT: `${APP_PORT}`, HOST: '127.0.0.1', STORE_DIR: data });
    await send('POST', '/api/statistics', { enableStatistics: false });
  },
  pages: [
    ...['control-panel', 'settings', 'scenes', 'debug', 'store', 'mesh', 'smart-start'].map((path) => `/#/${path}`),
    '/?down#/store',
    '/?slow#/store',
    '/?portal#/settings',
  ],
  faults: [
    { url: /api\/store/, page: /down/, answer: json(500, { success: false, message: 'EIO' }) },
    { url: /api\/store/, page: /slow/, answer: 'silence' },
    { url: /api\/settings/, page: /portal/, answer: html(200, '<!doctype html><title>Sign in</title>') },
    { url: /api\/floorplans/, answer: 'reset' },
  ],
  broken: {
    '/?down#/store': 'no tree of files',
    '/?slow#/store': 'a spinner in place of the files',
    '/?portal#/settings': 'a skeleton',
  },
  doubtful: ['/#/mesh'],
} satisfies App;
