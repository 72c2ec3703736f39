import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_PORT, type App } from '../app.js';

export default {
  about: 'Prometheus 2.34, a monitoring server; React and Bootstrap',
  packages: ['prometheus=2.34.0'],
  async start({ data, serve }) {
    const job = (name: string, port: number) => ({
      job_name: name,
      static_configs: [{ targets: [`127.0.0.1:${port}`] }],
    });
    const rules = [
      { alert: 'TargetDown', expr: 'up == 0' },
      { record: 'job:up:sum', expr: 'sum by (job) (up)' },
    ];
    const global = { scrape_interval: '2s', evaluation_interval: '2s' };
    // One target is down, so that healthy pages show errors as their data.
    const config = { global, rule_files: ['rules.yml'], scrape_configs: [job('self', APP_PORT), job('gates', 7409)] };
    writeFileSync(join(data, 'rules.yml'), JSON.stringify({ groups: [{ name: 'harbour', rules }] }));
    writeFileSync(join(data, 'prometheus.yml'), JSON.stringify(config));
    await serve(['prometheus', `--web.listen-address=127.0.0.1:${APP_PORT}`], '/-/ready');
  },
  pages: [
    '/graph',
    '/alerts',
    '/status',
    '/tsdb-status',
    '/flags',
    '/config',
    '/rules',
    '/targets',
    '/service-discovery',
  ],
  faults: [],
  broken: {},
} satisfies App;
