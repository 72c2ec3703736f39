import { APP_PORT, type App, html, json } from '../app.js';

const SEED = `
from aim import Run
for rate in [0.1, 0.01]:
    run = Run(repo='.', experiment='delays', system_tracking_interval=None, capture_terminal_logs=False)
    run['rate'] = rate
    run.add_tag('winter')
    for step in range(10):
        run.track(rate / (step + 1), name='loss')
    run.close()
`;

export default {
  about: 'Aim 3.27, an experiment tracker; React with streamed answers',
  packages: ['aim=3.27.0'],
  async start({ run, serve }) {
    await run(['aim', 'init']);
    await run(['python', '-c', SEED]);
    await serve(['aim', 'up', '--port', `${APP_PORT}`], '/api/projects/');
  },
  pages: ['/', '/runs', '/metrics', '/params', '/text', '/images', '/scatters', '/bookmarks', '/tags', '/reports'],
  faults: [
    { url: /search\/run\?q=/, answer: json(500, { message: 'Internal Server Error', detail: 'index is locked' }) },
    { url: /api\/tags/, page: /\/tags/, answer: 'silence' },
    { url: /api\/apps/, answer: html(200, '<!doctype html><title>Portal</title><h1>Staff portal</h1>') },
    { url: /api\/reports/, answer: 'reset' },
    { url: /params\?sequence=texts$/, answer: html(502, '<h1>502 Bad Gateway</h1>') },
    { url: /pinned-sequences/, page: /\/scatters/, answer: 'silence' },
    { url: /runs\/active/, answer: 'silence' },
  ],
  broken: {
    '/': 'a spinner under "Active runs"',
    '/runs': '"Incorrect Query" in place of two runs',
    '/tags': 'a progress bar, and "You don\'t have any tags" in place of one',
  },
  // Two of these are empty anyway, and the toast on /text is gone within seconds.
  doubtful: ['/bookmarks', '/reports', '/text'],
} satisfies App;
