import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_PORT, type App, html, json, send } from '../app.js';

const SIGNED_IN = { authorization: `Basic ${btoa('crew:a-local-password')}` };

export default {
  about: "CouchDB 3.3's Fauxton, for a database; React and Backbone with hash routes",
  packages: ['couchdb=3.3.1'],
  async start({ data, run, serve }) {
    const settings = [
      `[couchdb]\nsingle_node = true\ndatabase_dir = ${data}\nview_index_dir = ${data}`,
      `[chttpd]\nport = ${APP_PORT}\n[admins]\ncrew = a-local-password`,
    ];
    writeFileSync(join(data, 'local.ini'), settings.join('\n'));
    const defaults = (await run(['sh', '-c', 'find "$(dirname "$(command -v couchdb)")/.." -name default.ini'])).trim();
    await serve(['couchdb'], '/_up', { ERL_FLAGS: `-couch_ini ${defaults} ${data}/local.ini` });
    for (const name of ['ferries', 'tickets', 'lockers']) await send('PUT', `/${name}`, {}, SIGNED_IN);
    for (const id of ['gull', 'tern']) await send('PUT', `/ferries/${id}`, { seats: 40 }, SIGNED_IN);
    for (const id of ['t1', 't2']) await send('PUT', `/tickets/${id}`, { price: 4 }, SIGNED_IN);
  },
  signIn: async () => SIGNED_IN,
  entry: '/_utils/',
  pages: [
    '/_all_dbs',
    '/database/ferries/_all_docs',
    '/database/tickets/_all_docs',
    '/database/lockers/_all_docs',
    '/database/ferries/gull',
    '/database/ferries/_changes',
    '/database/ferries/permissions',
    '/_config',
    '/activetasks',
    '/replication',
    '/documentation',
    '/verifyinstall',
  ].map((route) => `/_utils/#${route}`),
  shippedFaults: [{ error: /^stuck-loading \S+\/permissions/, seen: 'the sidebar keeps loading' }],
  faults: [
    { url: /tickets\/_all_docs\?skip/, answer: json(500, { error: 'unknown_error', reason: 'function_clause' }) },
    { url: /ferries\/gull/, answer: 'silence' },
    { url: /ferries\/_changes/, answer: html(200, '<!doctype html><title>Portal</title><h1>Staff portal</h1>') },
    { url: /_security/, answer: json(403, { error: 'forbidden', reason: 'You are not a db or server admin.' }) },
    { url: /_config$/, answer: 'reset' },
    { url: /_active_tasks/, answer: html(502, '<h1>502 Bad Gateway</h1>') },
    { url: /lockers\/_all_docs\?startkey=%22%22/, answer: json(500, { error: 'timeout', reason: 'timed out' }) },
    { url: /_scheduler\/jobs/, answer: json(404, { error: 'not_found', reason: 'missing' }) },
  ],
  broken: {
    '/_utils/#/database/tickets/_all_docs': 'a toast, and "No Documents Found" in place of two',
    '/_utils/#/database/ferries/gull': 'a loader in an empty editor',
    '/_utils/#/database/ferries/_changes': 'a toast, and no changes',
    '/_utils/#/database/ferries/permissions': 'a toast, "Failed to retrieve permissions"',
    '/_utils/#/_config': 'a toast, and an empty table',
    '/_utils/#/activetasks': 'a toast, and "Loading tasks."',
  },
} satisfies App;
