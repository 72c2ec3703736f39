import { APP_PORT, type App, send } from '../app.js';

function post(path: string, body: object) {
  return send('POST', `/api/2.0/mlflow/${path}`, body);
}

export default {
  about: 'MLflow 3.10, an experiment tracker; React with hash routes',
  packages: ['mlflow=3.10.1'],
  async start({ serve }) {
    const server = ['mlflow', 'server', '--port', `${APP_PORT}`, '--workers', '1', '--disable-security-middleware'];
    await serve(server, '/health', { MLFLOW_SERVER_ENABLE_JOB_EXECUTION: 'false', MLFLOW_DISABLE_TELEMETRY: 'true' });
    for (const name of ['delays', 'demand']) {
      const { experiment_id } = await post('experiments/create', { name });
      for (const run_name of ['first', 'second'])
        await post('runs/create', { experiment_id, run_name, start_time: Date.now() });
      await post('registered-models/create', { name, description: `Forecasts ${name}` });
      await post('model-versions/create', { name, source: 's3://models/one' });
    }
  },
  pages: [
    '',
    'experiments',
    'experiments/1/runs',
    'experiments/2/runs',
    'experiments/1/models',
    'experiments/1/traces',
    'models',
    'models/delays',
    'models/demand',
    'models/delays/versions/1',
    'prompts',
  ].map((route) => `/#/${route}`),
  faults: [],
  broken: {},
} satisfies App;
