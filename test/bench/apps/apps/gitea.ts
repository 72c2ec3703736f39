import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_PORT, type App, ORIGIN } from '../app.js';

const USER = { name: 'crew', password: 'a-local-password-1' };

async function post(path: string, body: object): Promise<void> {
  const headers = {
    'content-type': 'application/json',
    authorization: `Basic ${btoa(`${USER.name}:${USER.password}`)}`,
  };
  const response = await fetch(`${ORIGIN}/api/v1${path}`, { method: 'POST', headers, body: JSON.stringify(body) });
  if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
}

export default {
  about: 'Gitea 1.25, a code forge; Go templates with Vue and htmx parts',
  packages: ['gitea=1.25.5'],
  async start({ data, run, serve }) {
    const settings = [
      `WORK_PATH = ${data}`,
      `[server]\nHTTP_ADDR = 127.0.0.1\nHTTP_PORT = ${APP_PORT}\nROOT_URL = ${ORIGIN}/\nDISABLE_SSH = true\nOFFLINE_MODE = true`,
      '[database]\nDB_TYPE = sqlite3\n[security]\nINSTALL_LOCK = true\n[log]\nLEVEL = Warn',
    ];
    writeFileSync(join(data, 'app.ini'), settings.join('\n'));
    const gitea = ['gitea', '--config', join(data, 'app.ini')];
    await serve([...gitea, 'web'], '/');
    const account = ['--username', USER.name, '--password', USER.password, '--email', 'crew@example.com'];
    await run([...gitea, 'admin', 'user', 'create', ...account, '--must-change-password=false']);
    await post('/user/repos', { name: 'timetable', description: 'Ferry times', auto_init: true, readme: 'Default' });
    const repo = '/repos/crew/timetable';
    await post(`${repo}/contents/routes.csv`, {
      content: btoa('from,to\nNorth pier,Island\n'),
      message: 'Add the routes',
    });
    await post(`${repo}/contents/winter.md`, {
      content: btoa('# Winter\n'),
      message: 'Add winter',
      new_branch: 'winter',
    });
    await post(`${repo}/issues`, { title: 'Error: could not load the Sunday times', body: 'The table is empty.' });
    await post(`${repo}/issues/1/comments`, { body: 'It works again today.' });
    await post(`${repo}/pulls`, { title: 'Winter times', head: 'winter', base: 'main' });
    await post(`${repo}/releases`, { tag_name: 'v1', name: 'First season', body: 'Two routes.' });
  },
  pages: [
    '/',
    '/explore/repos',
    '/crew',
    ...['', '/issues', '/issues/1', '/pulls/2/files', '/commits/branch/main', '/releases', '/branches'].map(
      (path) => `/crew/timetable${path}`,
    ),
    ...[
      '/activity',
      '/activity/contributors',
      '/activity/code-frequency',
      '/activity/recent-commits',
      '/find/branch/main',
    ].map((path) => `/crew/timetable${path}`),
  ],
  faults: [],
  broken: {},
} satisfies App;
