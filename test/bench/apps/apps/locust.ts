import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_PORT, type App, html, json } from '../app.js';

const USERS = `
from locust import User, constant, task
class Passenger(User):
    wait_time = constant(2)
    @task
    def buy(self):
        report = self.environment.events.request.fire
        report(request_type='GET', name='/fares', response_time=20, response_length=9)
        report(request_type='GET', name='/tides', response_time=90, response_length=0, exception=Exception('502 Bad Gateway'))
`;

export default {
  about: 'Locust 2.43, a load tester; React and MUI with polling',
  packages: ['locust=2.43.3'],
  async start({ data, serve }) {
    writeFileSync(join(data, 'locustfile.py'), USERS);
    await serve(
      ['locust', '--autostart', '--users=1', '--web-host=127.0.0.1', `--web-port=${APP_PORT}`],
      '/stats/requests',
    );
  },
  pages: [
    'stats',
    'charts',
    'failures',
    'exceptions',
    'ratios',
    'reports',
    'stats&down',
    'stats&slow',
    'failures&portal',
    'ratios&gone',
  ].map((tab) => `/?tab=${tab}`),
  faults: [
    { url: /^\/stats\/requests/, page: /down/, answer: html(500, 'Internal Server Error') },
    { url: /^\/stats\/requests/, page: /slow/, answer: 'silence' },
    { url: /^\/stats\/requests/, page: /portal/, answer: html(200, '<!doctype html><title>Sign in</title>') },
    { url: /^\/tasks/, page: /gone/, answer: 'reset' },
    { url: /^\/logs/, page: /charts/, answer: json(503, {}) },
  ],
  broken: {
    '/?tab=stats&down': 'the headings of the table, and no rows',
    '/?tab=stats&slow': 'the headings of the table, and no rows',
    '/?tab=failures&portal': 'no failures listed, though there are some',
    '/?tab=ratios&gone': 'nothing under the tabs',
  },
} satisfies App;
