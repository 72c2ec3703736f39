import { APP_PORT, type App, html, json, ORIGIN } from '../app.js';

const SETTINGS = {
  AIRFLOW__CORE__SIMPLE_AUTH_MANAGER_ALL_ADMINS: 'true',
  AIRFLOW__CORE__LOAD_EXAMPLES: 'false',
  AIRFLOW__API__BASE_URL: ORIGIN,
};

export default {
  about: 'Airflow 3.1, a workflow scheduler; React and Chakra',
  packages: ['apache-airflow=3.1.8', 'sqlalchemy<2.1'],
  async start({ run, serve }) {
    await run(['airflow', 'db', 'migrate'], SETTINGS);
    await run(['airflow', 'variables', 'set', 'season', 'winter'], SETTINGS);
    await serve(['airflow', 'api-server', '--port', `${APP_PORT}`, '--workers', '1'], '/api/v2/version', SETTINGS);
  },
  async signIn() {
    const { access_token: token } = await (await fetch(`${ORIGIN}/auth/token`)).json();
    return { authorization: `Bearer ${token}` };
  },
  pages: [
    '/',
    '/dags',
    '/dag_runs',
    '/assets',
    '/events',
    '/variables',
    '/pools',
    '/providers',
    '/plugins',
    '/connections',
  ],
  faults: [
    { url: /v2\/variables/, answer: json(500, { detail: 'Internal Server Error' }) },
    { url: /v2\/pools\?/, answer: 'silence' },
    { url: /v2\/providers/, answer: html(200, '<!doctype html><title>Portal</title><h1>Staff portal</h1>') },
    { url: /v2\/eventLogs/, answer: 'reset' },
    { url: /plugins\/importErrors/, answer: html(502, '<h1>502 Bad Gateway</h1>') },
    { url: /v2\/dagTags/, answer: json(500, { detail: 'Internal Server Error' }) },
  ],
  broken: {
    '/events': 'a skeleton table',
    '/variables': 'a skeleton table in place of one variable',
    '/pools': 'grey boxes in place of one pool',
    '/providers': '"No Providers found" in place of several',
  },
  doubtful: ['/', '/plugins'],
} satisfies App;
