import { setTimeout as sleep } from 'node:timers/promises';
import { APP_PORT, type App, html, json } from '../app.js';

const JOIN_MS = 10_000;
const WORK = `
import ray
ray.init(address='auto')
@ray.remote
class Kiosk:
    def sell(self): return 4
ray.get(Kiosk.options(name='pier', lifetime='detached').remote().sell.remote())
`;

export default {
  about: "Ray 2.54's dashboard, for a compute cluster; React and MUI with hash routes",
  packages: ['ray-default=2.54.0'],
  async start({ run, serve }) {
    const head = ['--head', '--block', '--num-cpus=1', '--node-ip-address=127.0.0.1', '--disable-usage-stats'];
    await serve(
      ['ray', 'start', ...head, `--dashboard-port=${APP_PORT}`, '--object-store-memory=80000000'],
      '/api/jobs/',
    );
    await sleep(JOIN_MS);
    await run(['python', '-c', WORK]);
  },
  pages: ['overview', 'jobs', 'jobs/01000000', 'cluster', 'cluster/info', 'actors', 'metrics', 'logs'].map((route) =>
    route === 'logs' ? '/?logs#/logs' : `/#/${route}`,
  ),
  shippedFaults: [
    { error: /\/api\/(grafana|prometheus)_health: /, seen: 'both answer 500, as neither service runs' },
    { error: /#\/serve/, seen: '"Request failed with status code 501", as Serve is not installed' },
    {
      error: /logs\/(viewer|file)\?.*500/,
      seen: 'A log that is empty answers 500, and its page says "Failed to load"',
    },
    { error: /\/worker\/.*500/, seen: 'The links to profiles and stack traces answer 500' },
  ],
  faults: [
    { url: /^\/api\/jobs\/01/, answer: html(500, 'Internal Server Error') },
    { url: /^\/api\/v0\/cluster_metadata/, answer: 'silence' },
    { url: /^\/logical\/actors/, answer: json(503, { result: false, msg: 'GCS is unavailable', data: {} }) },
    { url: /^\/timezone/, answer: 'reset' },
    { url: /^\/nodes\?/, page: /\?logs/, answer: html(502, '<h1>Bad Gateway</h1>') },
  ],
  broken: {
    '/#/jobs/01000000': '"Job Query Error", and no job',
    '/#/cluster/info': '"Loading" for ever',
    '/#/actors': 'A table without its actor',
    '/?logs#/logs': 'A white screen',
  },
} satisfies App;
