import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_PORT, type App, html, json, ORIGIN, send } from '../app.js';

const CONFIG = `
SECRET_KEY = 'a-local-secret-of-some-length'
PREVENT_UNSAFE_DB_CONNECTIONS = WTF_CSRF_ENABLED = TALISMAN_ENABLED = RATELIMIT_ENABLED = False
`;
const USER = { username: 'crew', password: 'a-local-password' };
const TRIPS = `
import sqlite3
sqlite3.connect('harbour.db').executescript("create table trips(pier text, seats int); insert into trips values ('North', 40), ('South', 25)")
`;

export default {
  about: 'Superset 4.1, for dashboards; React and Ant Design on Flask',
  packages: ['superset=4.1.2', 'flask-limiter=3.8', 'marshmallow=3', 'wtforms=2.3.3', 'setuptools=79'],
  async start({ data, run, serve }) {
    const env = { FLASK_APP: 'superset', SUPERSET_CONFIG_PATH: join(data, 'config.py') };
    writeFileSync(env.SUPERSET_CONFIG_PATH, CONFIG);
    const account = ['--username', USER.username, '--password', USER.password, '--email', 'crew@example.com'];
    await run(['python', '-c', TRIPS]);
    await run(['superset', 'db', 'upgrade'], env);
    await run(['superset', 'fab', 'create-admin', ...account, '--firstname', 'Deck', '--lastname', 'Crew'], env);
    await run(['superset', 'init'], env);
    await serve(['superset', 'run', '--port', `${APP_PORT}`, '--with-threads'], '/health', env);
  },
  async signIn({ data }) {
    const answer = await fetch(`${ORIGIN}/login/`, {
      method: 'POST',
      body: new URLSearchParams(USER),
      redirect: 'manual',
    });
    const headers = { cookie: answer.headers.get('set-cookie')?.split(';')[0] as string };
    const post = (path: string, body: object) => send('POST', `/api/v1/${path}/`, body, headers);
    await post('database', { database_name: 'Harbour', sqlalchemy_uri: `sqlite:///${data}/harbour.db` });
    await post('dataset', { database: 1, table_name: 'trips' });
    await post('dashboard', { dashboard_title: 'Season', published: true });
    const params = JSON.stringify({ viz_type: 'table', query_mode: 'raw', all_columns: ['pier', 'seats'] });
    await post('chart', {
      slice_name: 'Seats',
      viz_type: 'table',
      datasource_id: 1,
      datasource_type: 'table',
      params,
      dashboards: [1],
    });
    return headers;
  },
  pages: [
    '/superset/welcome/',
    '/dashboard/list/',
    '/superset/dashboard/1/',
    '/chart/list/',
    '/explore/?slice_id=1',
    '/tablemodelview/list/',
    '/databaseview/list/',
    '/savedqueryview/list/',
    '/users/list/',
    '/annotationlayer/list/',
  ],
  faults: [
    {
      url: /^\/api\/v1\/chart\/data/,
      page: /superset\/dashboard/,
      answer: json(500, { message: 'no such table: trips' }),
    },
    { url: /^\/api\/v1\/explore\/\?/, answer: 'silence' },
    { url: /^\/api\/v1\/dataset\/\?/, answer: html(502, '<h1>Bad Gateway</h1>') },
    { url: /^\/api\/v1\/database\/\?q=\(order/, answer: html(200, '<!doctype html><title>Sign in</title>') },
    { url: /^\/api\/v1\/chart\/\?/, page: /chart\/list/, answer: 'reset' },
    { url: /allow_file_upload/, answer: json(500, { message: 'Fatal error' }) },
    { url: /favorite_status/, page: /dashboard\/list/, answer: 'silence' },
  ],
  broken: {
    '/superset/dashboard/1/': '"Unexpected error" in place of the chart',
    '/chart/list/': 'An error toast, and "No Data"',
    '/explore/?slice_id=1': 'The loading logo for ever',
    '/tablemodelview/list/': 'An error toast, and "No Data"',
    '/databaseview/list/': 'An error toast, and "No Data"',
  },
} satisfies App;
