import { APP_PORT, type App, ORIGIN } from '../app.js';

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
  faults: [],
  broken: {},
} satisfies App;
