import { APP_PORT, type App, html, json } from '../app.js';

const MANAGE = ['python', 'manage.py'];
const SEED = `
from django.contrib.auth import get_user_model
from django.test import Client
from home.models import HomePage
home = HomePage.objects.first()
for title in ['Timetable', 'Fares']:
    home.add_child(instance=HomePage(title=title)).save_revision()
client = Client()
client.force_login(get_user_model().objects.create_superuser('crew', 'crew@example.com'))
print(client.cookies['sessionid'].value)
`;

export default {
  about: "Wagtail 7.3's admin, for a content system; Django templates with React and Stimulus parts",
  packages: ['wagtail=7.3.1'],
  async start({ run, serve }) {
    await run(['wagtail', 'start', 'harbour', '.']);
    await run([...MANAGE, 'migrate']);
    await serve([...MANAGE, 'runserver', '--noreload', `${APP_PORT}`], '/');
  },
  async signIn({ run }) {
    const printed = await run([...MANAGE, 'shell', '--command', SEED]);
    return { cookie: `sessionid=${printed.trim().split('\n').at(-1)}` };
  },
  entry: '/admin/',
  pages: [
    '',
    'pages/',
    'pages/3/',
    'pages/4/edit/',
    'pages/4/history/',
    'images/',
    'documents/',
    'users/',
    'groups/',
    'redirects/',
    'reports/site-history/',
    'account/',
  ].map((path) => `/admin/${path}`),
  faults: [
    {
      url: /admin\/users\/$/,
      answer: html(200, '<title>Wartung</title><h1>Gleich wieder da</h1><p>Wir spielen gerade ein Update ein.</p>'),
    },
    { url: /admin\/groups\/$/, answer: json(200, { error: 'upstream timed out' }) },
    { url: /admin\/redirects\/$/, answer: html(200, '<!doctype html><html><body>') },
    { url: /sidebar\.js/, page: /documents/, answer: html(404, 'Not Found') },
    { url: /css\/core\.css/, page: /site-history/, answer: html(500, 'Server Error') },
    { url: /editing-sessions/, answer: html(500, 'Server Error') },
    { url: /admin\/sprite/, page: /account/, answer: 'silence' },
  ],
  broken: {
    '/admin/documents/': 'an empty sidebar, and so no way on',
    '/admin/users/': 'a bare notice of maintenance, in German',
    '/admin/groups/': 'a JSON error',
    '/admin/redirects/': 'a white page',
    '/admin/reports/site-history/': 'huge icons and no styles',
  },
} satisfies App;
