import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_PORT, type App, html, json, ORIGIN, send } from '../app.js';

const USER = { name: 'crew', password: 'a-local-password-1' };

function post(path: string, body: object): Promise<unknown> {
  return send('POST', `/api/v1${path}`, body, { authorization: `Basic ${btoa(`${USER.name}:${USER.password}`)}` });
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
  faults: [
    { url: /contributors\/data/, answer: html(500, '<h1>500</h1>') },
    { url: /code-frequency\/data/, answer: 'silence' },
    { url: /recent-commits\/data/, answer: json(200, '{"1767139200000":{"week":17') },
    { url: /tree-list/, answer: 'reset' },
    {
      url: /\/releases$/,
      answer: html(200, '<title>Back soon</title><h1>We are moving servers</h1><p>The forge returns at 14:00.</p>'),
    },
    { url: /\/branches$/, answer: html(200, '') },
    { url: /content-history/, answer: json(500, { message: 'database is locked' }) },
    { url: /^\/avatars?\//, page: /commits\/branch/, answer: 'silence' },
  ],
  broken: {
    '/crew/timetable/releases': 'a bare notice that the servers are being moved',
    '/crew/timetable/branches': 'a white page',
    '/crew/timetable/activity/contributors': '"Could not load contributions" in place of the chart',
    '/crew/timetable/activity/code-frequency': 'a spinner in place of the chart',
    '/crew/timetable/activity/recent-commits': 'a JSON syntax error in place of the chart',
    '/crew/timetable/find/branch/main': 'a red banner, and no files',
  },
} satisfies App;
