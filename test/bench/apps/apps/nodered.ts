import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_PORT, type App, html, json } from '../app.js';

const FLOWS = [
  { id: 'gates', type: 'tab', label: 'Gates' },
  { id: 'tick', type: 'inject', z: 'gates', name: 'Every hour', x: 140, y: 80, props: [], wires: [['log']] },
  { id: 'log', type: 'debug', z: 'gates', name: 'Count', x: 340, y: 80, wires: [] },
];

export default {
  about: 'Node-RED 5.0, an editor for flows; jQuery and D3 with a WebSocket',
  packages: ['nodejs=22'],
  npm: { packages: ['node-red@5.0.7'] },
  async start({ data, serve }) {
    writeFileSync(join(data, 'flows.json'), JSON.stringify(FLOWS));
    const settings = ['telemetry.enabled=false', 'editorTheme.tours=false'].flatMap((one) => ['--define', one]);
    await serve(['node-red', '--userDir', data, '--port', `${APP_PORT}`, ...settings], '/flows');
  },
  pages: [
    '/',
    ...['flows', 'slow', 'nodes', 'settings', 'portal', 'icons', 'theme', 'plugins'].map((name) => `/?${name}`),
  ],
  faults: [
    { url: /^\/flows/, page: /\?flows/, answer: json(500, { code: 'unexpected_error', message: 'EIO' }) },
    { url: /^\/flows/, page: /slow/, answer: 'silence' },
    { url: /^\/nodes(\?|$)/, page: /nodes/, answer: html(502, '<h1>502 Bad Gateway</h1>') },
    { url: /^\/settings(\?|$)/, page: /settings/, answer: 'reset' },
    { url: /^\/flows/, page: /portal/, answer: html(200, '<!doctype html><title>Sign in</title>') },
    { url: /^\/icons(\?|$)/, page: /icons/, answer: json(500, {}) },
    { url: /^\/theme(\?|$)/, page: /theme/, answer: json(500, {}) },
    { url: /^\/plugins\/messages/, page: /plugins/, answer: json(503, {}) },
  ],
  broken: {
    '/?flows': '"Loading Flows"',
    '/?slow': '"Loading Flows"',
    '/?nodes': '"Loading Palette"',
    '/?settings': 'nothing but the logo',
    '/?portal': '"Error adding flows" over an empty sheet',
    '/?icons': '"Loading Node catalogs"',
    '/?plugins': '"Loading Plugins"',
  },
} satisfies App;
