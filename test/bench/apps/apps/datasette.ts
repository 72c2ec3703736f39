import { APP_PORT, type App, html, json } from '../app.js';

const SEED = `
import sqlite3
sqlite3.connect('harbour.db').executescript('''
create table boats (id integer primary key, name text, seats integer);
insert into boats values (1, 'Gull', 40), (2, 'Tern', null);
create table incidents (id integer primary key, boat integer references boats(id), message text);
insert into incidents values (1, 1, 'Error: the engine failed to start'), (2, 2, 'Something went wrong');
create table lockers (id integer primary key, owner text);
create table fares (id integer primary key, price real);
insert into fares values (1, 4.5);
''')
`;

export default {
  about: 'Datasette 0.65, a browser for SQLite files; Jinja templates and CodeMirror',
  packages: ['datasette=0.65.2'],
  async start({ run, serve }) {
    await run(['python', '-c', SEED]);
    await serve(['datasette', 'harbour.db', '--port', `${APP_PORT}`], '/');
  },
  pages: ['/', '/harbour'].concat(
    ['boats', 'boats/1', 'boats/2', 'incidents', 'incidents/2', 'lockers', 'fares'].map((path) => `/harbour/${path}`),
  ),
  faults: [
    { url: /boats\/2$/, answer: json(200, { ok: false, error: 'SQL query took too long' }) },
    {
      url: /fares$/,
      answer: html(
        200,
        '<title>Welcome to the web server</title><h1>It works</h1><p>Replace this page with your own site.</p>',
      ),
    },
    { url: /boats\/1$/, answer: html(200, '<!doctype html><title>harbour: boats</title><body>') },
  ],
  broken: {
    '/harbour/boats/1': 'a white page',
    '/harbour/boats/2': 'a JSON error',
    '/harbour/fares': 'a web server\'s default page, "It works"',
  },
} satisfies App;
