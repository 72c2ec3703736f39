import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_PORT, type App, html, json } from '../app.js';

const NAMES = ['fares', 'tides', 'piers', 'boats', 'crew'];

function notebook(name: string): string {
  const cells = [
    { cell_type: 'markdown', source: `# All about ${name}` },
    { cell_type: 'code', source: "print('Boats leave on the hour.')", outputs: [], execution_count: null },
  ];
  const kernelspec = { name: 'python3', language: 'python', display_name: 'Python' };
  return JSON.stringify({
    nbformat: 4,
    nbformat_minor: 4,
    metadata: { kernelspec },
    cells: cells.map((cell) => ({ ...cell, metadata: {} })),
  });
}

export default {
  about: 'Voilà 0.5, which shows notebooks as dashboards; Lumino with WebSockets',
  packages: ['voila=0.5.11', 'ipykernel'],
  async start({ data, serve }) {
    for (const name of NAMES) writeFileSync(join(data, `${name}.ipynb`), notebook(name));
    await serve(['voila', '--no-browser', `--port=${APP_PORT}`], '/');
  },
  pages: ['/', '/?down', '/?slow', ...NAMES.map((name) => `/voila/render/${name}.ipynb`)],
  faults: [
    { url: /api\/contents/, page: /down/, answer: json(500, { message: 'The folder is unreadable' }) },
    { url: /api\/contents/, page: /slow/, answer: 'silence' },
    { url: /static\/voila\.js/, page: /tides/, answer: html(404, 'Not Found') },
    { url: /api\/kernels/, page: /piers/, answer: html(502, '<h1>Bad Gateway</h1>') },
  ],
  broken: {
    '/?down': 'an empty list of files',
    '/?slow': 'an empty list of files',
    '/voila/render/tides.ipynb': 'a spinner for good',
  },
} satisfies App;
