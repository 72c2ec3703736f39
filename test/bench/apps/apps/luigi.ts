import { APP_PORT, type App, html, json, send } from '../app.js';

export default {
  about: "Luigi 3.8's visualiser, for a task scheduler; jQuery and DataTables with its state in the hash",
  packages: ['luigi=3.8.0'],
  async start({ serve }) {
    await serve(['luigid', '--address', '127.0.0.1', '--port', `${APP_PORT}`], '/static/visualiser/index.html');
    const tasks = { CountPassengers: 'DONE', PrintTickets: 'PENDING', SendReport: 'FAILED' };
    for (const [family, status] of Object.entries(tasks)) {
      const task = {
        worker: 'quay',
        task_id: family,
        family,
        status,
        params: { day: 'monday' },
        resources: { printer: 1 },
      };
      await send('GET', `/api/add_task?data=${encodeURIComponent(JSON.stringify(task))}`);
    }
  },
  // Its server ignores the query, by which the faults tell these pages apart.
  pages: ['', '?one', '?two', '?three', '?four'].map((query) => `/static/visualiser/index.html${query}`),
  faults: [
    { url: /api\/task_list/, page: /\?one/, answer: json(500, { error: 'state is locked' }) },
    { url: /api\/task_list.*DONE/, page: /\?two/, answer: 'silence' },
    {
      url: /api\/task_list/,
      page: /\?three/,
      answer: html(200, '<!doctype html><title>Portal</title><h1>Staff portal</h1>'),
    },
    { url: /api\/is_pause_enabled/, page: /\?four/, answer: json(500, { error: 'state is locked' }) },
  ],
  broken: {
    '/static/visualiser/index.html?one': 'eight spinners, and "No data available" in place of three tasks',
    '/static/visualiser/index.html?two': 'one spinner, and "No data available"',
    '/static/visualiser/index.html?three': 'eight spinners, and "No data available"',
  },
} satisfies App;
