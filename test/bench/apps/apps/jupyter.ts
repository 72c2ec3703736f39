import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_PORT, type App, html, json } from '../app.js';

const NOTEBOOK = {
  nbformat: 4,
  nbformat_minor: 4,
  metadata: {},
  cells: [{ cell_type: 'markdown', metadata: {}, source: '# Winter timetable\nBoats leave on the hour.' }],
};

export default {
  about: 'Jupyter Notebook 7.6; Lumino widgets and WebSockets',
  packages: ['notebook=7.6.3'],
  async start({ data, serve }) {
    for (const name of ['winter', 'summer', 'spring'])
      writeFileSync(join(data, `${name}.ipynb`), JSON.stringify(NOTEBOOK));
    for (const name of ['fares', 'piers']) writeFileSync(join(data, `${name}.txt`), 'North 4\nSouth 5\n');
    await serve(
      ['jupyter', 'notebook', '--no-browser', `--port=${APP_PORT}`, '--IdentityProvider.token='],
      '/api/status',
    );
  },
  pages: [
    '/tree',
    '/tree?down',
    '/notebooks/winter.ipynb',
    '/notebooks/summer.ipynb',
    '/notebooks/spring.ipynb',
    '/edit/fares.txt',
    '/edit/piers.txt',
    '/lab',
  ],
  faults: [
    { url: /^\/api\/contents\/?\?/, page: /down/, answer: json(500, { message: 'Unreadable folder' }) },
    { url: /^\/api\/contents\/summer\.ipynb\?/, answer: 'silence' },
    { url: /^\/api\/contents\/spring\.ipynb\?/, answer: html(200, '<!doctype html><title>Sign in</title>') },
    { url: /^\/api\/contents\/piers\.txt\?/, answer: html(502, '<h1>Bad Gateway</h1>') },
    { url: /^\/api\/terminals/, answer: json(503, { message: 'No terminals' }) },
    { url: /^\/lsp\/status/, answer: json(404, {}) },
  ],
  broken: {
    '/tree?down': 'A folder without its five files',
    '/notebooks/summer.ipynb': 'A spinner for ever',
    '/notebooks/spring.ipynb': '"File Load Error"',
    '/edit/piers.txt': '"File Load Error"',
    '/lab': '"Server Connection Error"',
  },
} satisfies App;
