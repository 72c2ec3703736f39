import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_PORT, type App, html, json, ORIGIN, sessionOf, startPostgres } from '../app.js';

const USER = { email: 'crew@example.com', password: 'A-local-password-1' };
const ENV = {
  DB_HOST: '127.0.0.1',
  DB_PORT: '5432',
  DB_NAME: 'postgres',
  DB_USER: 'postgres',
  DB_PASSWORD: '',
  DB_SSLMODE: 'disable',
  PORT: `${APP_PORT}`,
  NODE_CONFIG: JSON.stringify({ shop: { homeUrl: ORIGIN } }),
};

export default {
  about: 'EverShop 2.2, a shop and its admin; React made by the server, with GraphQL',
  packages: ['nodejs=22', 'postgresql=17'],
  npm: { packages: ['@evershop/evershop@2.2.1', 'concat-stream@2'] },
  async start(machine) {
    const { data, modules, run, serve } = machine;
    await startPostgres(machine);
    writeFileSync(join(data, 'package.json'), JSON.stringify({ type: 'module' }));
    symlinkSync(modules, join(data, 'node_modules'));
    await run(['evershop', 'build'], ENV);
    await serve(['evershop', 'start'], '/', ENV);
    await run(
      ['evershop', 'user:create', '--name', 'Deck Crew', '--email', USER.email, '--password', USER.password],
      ENV,
    );
  },
  signIn: () => sessionOf('/admin/user/login', USER),
  entry: '/admin',
  pages: [
    '/cart',
    '/admin',
    '/admin/products',
    '/admin/products/new',
    '/admin/categories',
    '/admin/orders',
    '/admin/setting/store',
    '/admin/setting/shipping',
    '/admin/setting/tax',
    '/admin/widgets',
    '/admin/attributes',
  ],
  faults: [
    { url: /salestatistic/, answer: json(500, { error: { status: 500, message: 'Query timed out' } }) },
    { url: /admin\/graphql/, page: /store/, answer: html(502, '<h1>502 Bad Gateway</h1>') },
    { url: /admin\/graphql/, page: /shipping/, answer: 'silence' },
    { url: /admin\/graphql/, page: /tax/, answer: json(200, { errors: [{ message: 'Connection terminated' }] }) },
    { url: /^\/admin\/widgets/, answer: html(200, '<!doctype html><title>Soon</title><h1>We are back at noon</h1>') },
    { url: /ownerType=product/, answer: json(503, {}) },
  ],
  broken: {
    '/admin': '"Something went wrong. Please refresh the page."',
    '/admin/setting/store': 'a red "502 Bad Gateway" in place of two fields',
    '/admin/setting/shipping': 'two spinners',
    '/admin/setting/tax': '"Something went wrong. Please refresh the page."',
    '/admin/widgets': '"We are back at noon"',
  },
  doubtful: ['/admin/products/new'],
} satisfies App;
