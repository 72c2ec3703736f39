import { APP_PORT, type App, html, json } from '../app.js';

const FEAST = ['feast', '--chdir', 'harbour/feature_repo'];

export default {
  about: 'Feast 0.59, a feature store; React and Elastic UI',
  packages: ['feast=0.59.0', 'python=3.11'],
  async start({ run, serve }) {
    await run(['feast', 'init', 'harbour']);
    await run([...FEAST, 'apply']);
    await serve([...FEAST, 'ui', '--port', `${APP_PORT}`], '/registry');
  },
  pages: [
    '',
    '/data-source',
    '/entity',
    '/entity/driver',
    '/features',
    '/feature-view',
    '/feature-view/driver_hourly_stats',
    '/feature-service',
    '/data-set',
    '/lineage',
  ].map((path) => `/p/harbour${path}`),
  faults: [
    { url: /^\/registry/, page: /data-source/, answer: json(500, { detail: 'Registry is locked' }) },
    { url: /^\/registry/, page: /entity\/driver/, answer: 'silence' },
    { url: /^\/registry/, page: /feature-service/, answer: 'reset' },
    { url: /^\/registry/, page: /lineage/, answer: html(502, '<h1>Bad Gateway</h1>') },
    { url: /^\/projects-list/, page: /\/features/, answer: html(200, '<!doctype html><title>Sign in</title>') },
    { url: /manifest\.json/, answer: html(404, '') },
  ],
  broken: {
    '/p/harbour/data-source': '"There are no data sources" in place of three',
    '/p/harbour/entity/driver': '"Loading" and "No entity with name: driver"',
    '/p/harbour/features': '"Unable to properly parse Project List JSON"',
    '/p/harbour/feature-service': '"Loading" under the title',
    '/p/harbour/lineage': 'One grey bar',
  },
} satisfies App;
