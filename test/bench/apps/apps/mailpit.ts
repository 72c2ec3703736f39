import { APP_PORT, type App, html, json, send } from '../app.js';

export default {
  about: 'Mailpit 1.30, a mailbox for tests; Vue with a WebSocket',
  packages: ['mailpit=1.30.1'],
  earlier: { packages: ['mailpit=1.29.4'] },
  async start({ serve }) {
    await serve(['mailpit', '--listen', `127.0.0.1:${APP_PORT}`, '--disable-version-check'], '/livez');
    const mails = { tickets: 'Your ticket', alerts: 'Error: the gate could not be reached', news: 'Winter times' };
    for (const [tag, Subject] of Object.entries(mails)) {
      const people = { From: { Email: 'office@example.com' }, To: [{ Email: 'crew@example.com' }] };
      await send('POST', '/api/v1/send', {
        ...people,
        Subject,
        HTML: `<p>${Subject}. See you on board.</p>`,
        Tags: [tag],
      });
    }
  },
  pages: [
    '/',
    '/search?q=tag:tickets',
    '/search?q=tag:alerts',
    '/search?q=tag:news',
    '/search?q=walrus',
    '/view/latest',
  ],
  faults: [
    { url: /query=tag%3Atickets/, answer: { status: 500, type: 'text/plain', body: 'database is locked' } },
    { url: /query=tag%3Anews/, answer: 'silence' },
    { url: /v1\/messages\?/, answer: html(200, '<!doctype html><title>Portal</title><h1>Staff portal</h1>') },
    { url: /html-check/, answer: json(200, {}) },
    { url: /api\/events/, answer: 'reset' },
  ],
  broken: {
    '/': '"No messages in your mailbox" in place of three',
    '/search?q=tag:tickets': '"No results" in place of one message',
    '/search?q=tag:news': '"Loading messages..."',
  },
} satisfies App;
