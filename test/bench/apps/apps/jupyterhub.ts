import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { request } from 'undici';
import { APP_PORT, type App, html, json, ORIGIN } from '../app.js';

const CONFIG = `
c.JupyterHub.authenticator_class = 'dummy'
c.JupyterHub.spawner_class = 'simple'
c.JupyterHub.bind_url = 'http://127.0.0.1:${APP_PORT}'
c.JupyterHub.default_url = '/hub/home'
c.JupyterHub.load_groups = {'deck': {'users': ['ada', 'bo']}}
c.Authenticator.allowed_users = {'ada', 'bo'}
c.Authenticator.admin_users = {'crew'}
c.Spawner.options_form = '<label>Pier <input name="pier"></label>'
`;

function cookiesIn(lines: string | string[] = []): string {
  return [lines]
    .flat()
    .map((line) => line.split(';')[0])
    .join('; ');
}

export default {
  about: 'JupyterHub 5.4, which starts notebook servers; pages made by the server, and a React admin',
  packages: ['jupyterhub=5.4.3'],
  async start({ data, serve }) {
    writeFileSync(join(data, 'jupyterhub_config.py'), CONFIG);
    await serve(['jupyterhub'], '/hub/api');
  },
  async signIn() {
    // Only a request that looks like a visitor's gets the form's token.
    const visitor = { 'sec-fetch-mode': 'navigate' };
    const form = await request(`${ORIGIN}/hub/login`, { headers: visitor });
    const cookie = cookiesIn(form.headers['set-cookie']);
    const body = `${new URLSearchParams({ username: 'crew', password: 'any', _xsrf: cookie.replace('_xsrf=', '') })}`;
    const headers = { ...visitor, cookie, 'content-type': 'application/x-www-form-urlencoded' };
    const answer = await request(`${ORIGIN}/hub/login`, { method: 'POST', headers, body });
    return { cookie: cookiesIn(answer.headers['set-cookie']) };
  },
  entry: '/hub/',
  pages: [
    'home',
    'token',
    'spawn',
    'admin',
    'admin?down',
    'admin?slow',
    'admin#/groups',
    'admin?gone#/groups',
    'admin#/add-users',
  ].map((path) => `/hub/${path}`),
  shippedFaults: [
    { error: /#\/group-edit: /, seen: 'The version line alone: the route crashes when it is loaded directly' },
  ],
  faults: [
    { url: /^\/hub\/api\/users\?/, page: /\?down/, answer: json(500, { status: 500, message: 'database is locked' }) },
    { url: /^\/hub\/api\/users\?/, page: /\?slow/, answer: 'silence' },
    { url: /^\/hub\/api\/groups\?/, page: /\?gone/, answer: html(502, '<h1>Bad Gateway</h1>') },
    { url: /^\/hub\/token/, answer: html(200, '<!doctype html><title>Hub</title><body><div id="root"></div>') },
    { url: /favicon/, answer: html(404, '') },
  ],
  broken: {
    '/hub/token': 'A white page',
    '/hub/admin?down': 'The version line, and no users',
    '/hub/admin?slow': 'The version line, and no users',
    '/hub/admin?gone#/groups': 'The version line, and no groups',
  },
} satisfies App;
