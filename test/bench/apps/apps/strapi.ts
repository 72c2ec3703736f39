import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { APP_PORT, type App, html, json, send, startPostgres } from '../app.js';

const SECRET = 'a-local-secret';
const USER = { email: 'crew@example.com', password: 'A-local-password-1' };
const TYPES = ['pier', 'boat', 'fare'];
const SETTINGS = [
  'application-infos',
  'api-tokens',
  'internationalization',
  'media-library',
  'webhooks',
  'roles',
  'users',
];
const ENV = { NODE_ENV: 'production', STRAPI_TELEMETRY_DISABLED: 'true', JWT_SECRET: SECRET };

function listOf(type: string): string {
  return `/admin/content-manager/collection-types/api::${type}.${type}?page=1&pageSize=10&sort=name%3AASC`;
}

function project(connectionString: string): Record<string, object> {
  const dependencies = {
    '@strapi/strapi': '5.61.0',
    react: '^18',
    'react-dom': '^18',
    'react-router-dom': '^6',
    'styled-components': '^6',
  };
  const schemas = TYPES.map((name) => [
    `src/api/${name}/content-types/${name}/schema.json`,
    {
      kind: 'collectionType',
      collectionName: `${name}s`,
      info: { singularName: name, pluralName: `${name}s`, displayName: name },
      attributes: { name: { type: 'string' } },
    },
  ]);
  return {
    'package.json': { name: 'harbour', version: '1.0.0', dependencies },
    'config/database.json': { connection: { client: 'postgres', connection: { connectionString } } },
    'config/server.json': { host: '127.0.0.1', port: APP_PORT, app: { keys: [SECRET] } },
    'config/admin.json': {
      auth: { secret: SECRET, cookie: { secure: false } },
      apiToken: { salt: SECRET },
      transfer: { token: { salt: SECRET } },
      secrets: { encryptionKey: SECRET },
    },
    'public/uploads/none.json': {},
    ...Object.fromEntries(schemas),
  };
}

export default {
  about: "Strapi 5.61's admin, for a content system; React with RTK Query",
  packages: ['nodejs=22', 'postgresql=17'],
  npm: {
    packages: [
      '@strapi/strapi@5.61.0',
      'pg@8',
      'react@18',
      'react-dom@18',
      'react-router-dom@6',
      'styled-components@6',
    ],
  },
  async start(machine) {
    const { data, modules, run, serve } = machine;
    for (const [path, content] of Object.entries(project(await startPostgres(machine)))) {
      mkdirSync(dirname(join(data, path)), { recursive: true });
      writeFileSync(join(data, path), JSON.stringify(content));
    }
    symlinkSync(modules, join(data, 'node_modules'));
    await run(['strapi', 'build'], ENV);
    await serve(['strapi', 'start'], '/admin/init', ENV);
  },
  async signIn() {
    const { data } = await send('POST', '/admin/register-admin', { ...USER, firstname: 'Deck', lastname: 'Crew' });
    const headers = { authorization: `Bearer ${data.token}` };
    for (const type of TYPES)
      for (const name of ['North', 'South'])
        await send('POST', `/content-manager/collection-types/api::${type}.${type}`, { name }, headers);
    await send(
      'POST',
      '/admin/webhooks',
      { name: 'Office', url: 'https://example.com/hook', headers: {}, events: [] },
      headers,
    );
    return { cookie: `jwtToken=${data.token}` };
  },
  entry: '/admin/',
  pages: [
    '/admin/',
    '/admin/plugins/upload',
    '/admin/me',
    ...TYPES.map(listOf),
    ...SETTINGS.map((name) => `/admin/settings/${name}`),
  ],
  faults: [
    {
      url: /^\/content-manager\/collection-types\/api::boat/,
      answer: json(500, { error: { status: 500, message: 'Internal Server Error' } }),
    },
    { url: /^\/content-manager\/collection-types\/api::fare/, answer: 'silence' },
    { url: /^\/admin\/api-tokens/, answer: html(502, '<h1>502 Bad Gateway</h1>') },
    { url: /^\/admin\/webhooks/, answer: html(200, '<!doctype html><title>Sign in</title>') },
    { url: /^\/admin\/roles/, page: /roles/, answer: 'reset' },
    { url: /^\/i18n\/locales/, page: /internationalization/, answer: json(503, {}) },
    { url: /guided-tour-meta/, page: /pier|\/me/, answer: json(500, {}) },
    { url: /license-limit/, page: /users/, answer: 'reset' },
    { url: /^\/upload\/settings/, page: /plugins/, answer: json(500, {}) },
  ],
  broken: {
    [listOf('boat')]: '"Whoops! Something went wrong."',
    [listOf('fare')]: 'a spinner',
    '/admin/settings/api-tokens': '"Add your first API Token" in place of two',
    '/admin/settings/internationalization': '"Whoops! Something went wrong."',
    '/admin/settings/webhooks': 'a spinner',
    '/admin/settings/roles': 'the headings of the table, and no role',
  },
} satisfies App;
