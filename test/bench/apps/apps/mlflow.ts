import { APP_PORT, type App, html, json, send } from '../app.js';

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
  faults: [
    {
      url: /experiments\/search\?max_results=25/,
      answer: json(500, { error_code: 'INTERNAL_ERROR', message: 'database is locked' }),
    },
    { url: /traces\/search/, answer: 'silence' },
    {
      url: /registered-models\/search\?filter=&/,
      answer: html(200, '<!doctype html><title>Portal</title><h1>Staff portal</h1>'),
    },
    { url: /model-versions\/search.*demand/, answer: 'reset' },
    {
      url: /registered-models\/search\?filter=tags/,
      answer: json(403, { error_code: 'PERMISSION_DENIED', message: 'Permission denied' }),
    },
    { url: /search-datasets/, answer: json(500, { error_code: 'INTERNAL_ERROR', message: 'database is locked' }) },
    { url: /assistant\/config/, answer: html(502, '<h1>502 Bad Gateway</h1>') },
    { url: /gateway-proxy/, answer: 'silence' },
  ],
  broken: {
    '/#/experiments': '"database is locked", and a guide in place of three experiments',
    '/#/experiments/1/traces': 'a skeleton table',
    '/#/models': 'a guide in place of two models',
    '/#/models/demand': '"An error occurred while rendering this component."',
    '/#/prompts': '"Permission denied"',
  },
} satisfies App;
