import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_PORT, type App, html, json } from '../app.js';

const NAMES = ['fares', 'tides', 'piers', 'boats', 'crew', 'cargo', 'weather'];
const SITE = `
import gradio as gr
def draw(name, page):
    gr.Markdown(f'# All about {name}')
    table = gr.Dataframe(headers=['Route', 'Count'])
    note = gr.Textbox(label='Notice')
    page.load(lambda: ([['North pier', 4], ['Island', 9]], 'Boats leave on the hour.'), outputs=[table, note])
with gr.Blocks(analytics_enabled=False) as site:
    draw('the harbour', site)
for name in ${JSON.stringify(NAMES)}:
    with site.route(name) as page:
        draw(name, page)
site.launch(server_port=${APP_PORT})
`;

export default {
  about: 'Gradio 6.8, for data applications; Svelte with event streams',
  packages: ['gradio=6.8.0', 'pytz'],
  async start({ data, serve }) {
    writeFileSync(join(data, 'harbour.py'), SITE);
    await serve(['python', 'harbour.py'], '/config');
  },
  pages: ['/', ...NAMES.map((name) => `/${name}`)],
  faults: [
    { url: /queue\/join/, page: /fares/, answer: json(500, { detail: 'Internal Server Error' }) },
    { url: /queue\/data/, page: /tides/, answer: 'reset' },
    { url: /queue\/join/, page: /piers/, answer: 'silence' },
    { url: /queue\/join/, page: /boats/, answer: html(200, '<!doctype html><title>Sign in</title>') },
    { url: /theme\.css/, page: /crew/, answer: html(404, 'Not Found') },
    { url: /gradio_api\/(info|app_id|heartbeat)|manifest/, page: /cargo/, answer: html(502, '<h1>Bad Gateway</h1>') },
  ],
  broken: {
    '/fares': '"Error" in place of the table, and a toast',
    '/tides': 'an empty table, and a toast that the connection was lost',
    '/piers': 'spinners for good',
    '/boats': '"Error" in place of the table, and a toast',
  },
  doubtful: ['/crew'],
} satisfies App;
