import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_PORT, type App, ORIGIN, send, startPostgres } from '../app.js';

const PACKAGES = ['core', 'admin-ui-plugin', 'asset-server-plugin', 'create'];
const SIGN_IN = 'mutation { login(username: "superadmin", password: "superadmin") { __typename } }';

/** It imports the sample catalogue that comes with Vendure, and then serves. */
function program(database: string, samples: string): string {
  return `
    const core = require('@vendure/core');
    const start = () => core.bootstrap({
      apiOptions: { hostname: '127.0.0.1', port: ${APP_PORT} },
      dbConnectionOptions: { type: 'postgres', url: ${JSON.stringify(database)}, synchronize: true },
      importExportOptions: { importAssetsDir: ${JSON.stringify(join(samples, 'images'))} },
      paymentOptions: { paymentMethodHandlers: [core.dummyPaymentHandler] },
      plugins: [
        core.DefaultSearchPlugin.init({}),
        require('@vendure/asset-server-plugin').AssetServerPlugin.init({ route: 'assets', assetUploadDir: process.cwd() + '/uploads' }),
        require('@vendure/admin-ui-plugin').AdminUiPlugin.init({ route: 'admin', port: 0, adminUiConfig: { apiHost: 'auto', apiPort: 'auto' } }),
      ],
    });
    const files = ${JSON.stringify(['initial-data.json', 'products.csv'].map((name) => join(samples, name)))};
    if (process.argv[2] === 'serve') start();
    else require('@vendure/core/cli').populate(start, ...files).then(() => process.exit());
  `;
}

export default {
  about: "Vendure 3.7's admin, for a shop; Angular and GraphQL",
  packages: ['nodejs=22', 'postgresql=17'],
  npm: { packages: [...PACKAGES.map((name) => `@vendure/${name}@3.7.3`), 'pg@8'] },
  async start(machine) {
    const samples = join(machine.modules, '@vendure', 'create', 'assets');
    writeFileSync(join(machine.data, 'shop.cjs'), program(await startPostgres(machine), samples));
    const env = { NODE_PATH: machine.modules, VENDURE_DISABLE_TELEMETRY: 'true' };
    await machine.run(['node', 'shop.cjs', 'import'], env);
    await machine.serve(['node', 'shop.cjs', 'serve'], '/admin/', env);
  },
  async signIn() {
    const request = { method: 'POST', headers: { 'content-type': 'application/json' } };
    const answer = await fetch(`${ORIGIN}/admin-api`, { ...request, body: JSON.stringify({ query: SIGN_IN }) });
    const pairs = answer.headers.getSetCookie().map((line) => line.split(';')[0]);
    const headers = { cookie: pairs.join('; ') };
    for (const name of ['pilot', 'purser', 'skipper']) {
      const input = `{ firstName: "The", lastName: "${name}", emailAddress: "${name}@example.com" }`;
      await send(
        'POST',
        '/admin-api',
        { query: `mutation { createCustomer(input: ${input}) { __typename } }` },
        headers,
      );
    }
    return headers;
  },
  entry: '/admin/',
  pages: [],
  faults: [],
  broken: {},
} satisfies App;
