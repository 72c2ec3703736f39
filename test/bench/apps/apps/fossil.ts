import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_PORT, type App, html, json } from '../app.js';

export default {
  about: 'Fossil 2.27, version control with a wiki and tickets; pages made by a C program',
  packages: ['fossil=2.27'],
  async start({ data, run, serve }) {
    const fossil = (...args: string[]) => run(['fossil', ...args], { USER: 'crew' });
    writeFileSync(join(data, 'fares.md'), '# Fares\n\nAdults pay 4, and children 2.\n');
    await fossil('init', 'harbour.fossil', '--project-name', 'Harbour');
    await fossil('open', '--force', 'harbour.fossil');
    await fossil('add', 'fares.md');
    await fossil('commit', '--no-warnings', '-m', 'Fix the error in the fares');
    await fossil('wiki', 'create', 'Harbour', 'fares.md', '--mimetype', 'markdown');
    await fossil(
      'ticket',
      'add',
      'title',
      'Gate shows 500 Internal Server Error',
      'status',
      'Open',
      'type',
      'Code_Defect',
    );
    await serve(['fossil', 'server', 'harbour.fossil', '--localhost', '--port', `${APP_PORT}`], '/timeline');
  },
  pages: [
    '/home',
    '/timeline',
    '/dir?ci=tip',
    '/file?name=fares.md&ci=tip',
    '/brlist',
    '/taglist',
    '/reportlist',
    '/rptview/1',
    '/wcontent',
    '/sitemap',
    '/forum',
  ],
  shippedFaults: [{ error: /https:.*TLS/, seen: 'The sign-in page links to an HTTPS address that it does not serve' }],
  faults: [
    { url: /^\/brlist/, answer: html(200, '<h1>Database Error</h1><p>database is locked</p>') },
    { url: /^\/taglist/, answer: html(200, '') },
    { url: /^\/wcontent/, answer: json(200, { error: 'upstream timed out' }) },
    {
      url: /^\/reportlist/,
      answer: html(
        200,
        '<title>Welcome to nginx!</title><h1>Welcome to nginx!</h1><p>Further configuration is required.</p>',
      ),
    },
    { url: /^\/style\.css/, page: /sitemap/, answer: html(500, 'Server Error') },
    { url: /favicon/, answer: html(404, '') },
  ],
  broken: {
    '/brlist': '"Database Error"',
    '/taglist': 'A white page',
    '/reportlist': '"Welcome to nginx!"',
    '/wcontent': 'A JSON error',
    '/sitemap': 'No styles',
  },
} satisfies App;
