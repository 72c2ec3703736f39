import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_PORT, type App, html } from '../app.js';

const CLUSTER = `
import time
from distributed import Client
client = Client(processes=False, protocol='tcp', n_workers=1, host='127.0.0.1', dashboard_address='127.0.0.1:${APP_PORT}')
squares = client.map(lambda n: n * n, range(20))
time.sleep(3600)
`;

export default {
  about: "Dask's dashboard of August 2026, for a compute cluster; Bokeh canvases fed by WebSockets",
  packages: ['distributed=2026.8.0', 'bokeh', 'numpy', 'jinja2'],
  async start({ data, serve }) {
    writeFileSync(join(data, 'cluster.py'), CLUSTER);
    await serve(['python', 'cluster.py'], '/health');
  },
  pages: [
    '/status',
    '/workers',
    '/tasks',
    '/system',
    '/profile',
    '/graph',
    '/groups',
    '/info/main/workers.html',
    '/info/main/logs.html',
  ],
  shippedFaults: [
    { error: /answers 500/, seen: 'once the server has logged an AttributeError, it fails on some charts for good' },
    { error: /^blank-page \/individual-graph/, seen: 'Bokeh throws, and the page stays white' },
  ],
  faults: [
    { url: /^\/workers\/ws/, answer: 'reset' },
    { url: /^\/system\/ws/, answer: 'silence' },
    { url: /bokeh\.min\.js/, page: /\/graph/, answer: html(404, 'Not Found') },
    {
      url: /logs\.html/,
      answer: html(200, '<title>Portal</title><h1>Staff portal</h1><p>Ask the office for access to this network.</p>'),
    },
  ],
  broken: {
    '/workers': 'nothing under the menu',
    '/system': 'nothing under the menu',
    '/graph': 'nothing under the menu',
    '/info/main/logs.html': 'the notice of a network portal',
  },
} satisfies App;
