import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_PORT, type App, html, json } from '../app.js';

const ENV = { PROMPTFOO_DISABLE_TELEMETRY: '1', PROMPTFOO_DISABLE_UPDATE: '1' };
const CONFIG = {
  description: 'Announcements',
  prompts: ['The ferry leaves from the {{pier}} pier.'],
  providers: ['echo'],
  tests: ['north', 'south'].map((pier) => ({ vars: { pier }, assert: [{ type: 'contains', value: 'north' }] })),
};

export default {
  about: 'Promptfoo 0.126, which tests prompts; React and Radix with Socket.IO',
  packages: ['nodejs=22'],
  npm: { packages: ['promptfoo@0.126.0', '@libsql/linux-x64-gnu@0.5.29', 'hono@4', '--omit=optional'] },
  async start({ data, run, serve }) {
    writeFileSync(join(data, 'promptfooconfig.json'), JSON.stringify(CONFIG));
    await run(['promptfoo', 'eval'], { ...ENV, PROMPTFOO_FAILED_TEST_EXIT_CODE: '0' });
    await serve(['promptfoo', 'view', '--no', '--port', `${APP_PORT}`], '/health', ENV);
  },
  pages: [
    '/eval',
    '/eval?again',
    '/evals',
    '/prompts',
    '/datasets',
    '/history',
    '/setup',
    '/media',
    '/redteam/setup',
    '/model-audit',
  ],
  faults: [
    { url: /\/table\?/, page: /again/, answer: json(500, { error: 'SQLITE_BUSY: database is locked' }) },
    { url: /api\/results$/, page: /evals/, answer: html(502, '<h1>502 Bad Gateway</h1>') },
    { url: /api\/prompts$/, answer: 'silence' },
    { url: /api\/datasets$/, answer: html(200, '<!doctype html><title>Sign in</title>') },
    { url: /api\/history$/, answer: 'reset' },
    { url: /api\/version$/, page: /setup|media/, answer: json(500, {}) },
    { url: /config-status$/, answer: json(503, {}) },
    { url: /cloud-config$/, answer: 'reset' },
  ],
  broken: {
    '/eval?again': '"Waiting for eval data"',
    '/evals': '"Error loading data"',
    '/prompts': '"Loading data..."',
    '/datasets': '"Error loading data"',
    '/history': '"Error loading data"',
  },
} satisfies App;
