import { APP_PORT, type App, html, json } from '../app.js';

const RUNS = `
import numpy
from tensorboardX import SummaryWriter
for name, rate in [('slow', 0.01), ('fast', 0.1)]:
    with SummaryWriter(f'runs/{name}') as writer:
        for step in range(20):
            writer.add_scalar('loss', (1 - rate) ** step, step)
            writer.add_histogram('weights', numpy.arange(50) * rate * step, step)
        writer.add_image('sample', numpy.full((3, 32, 32), 0.5))
        writer.add_hparams({'rate': rate}, {'accuracy': 0.9})
`;

export default {
  about: 'TensorBoard 2.20, for training runs; Angular and Polymer with shadow DOM',
  packages: ['tensorboard=2.20.0', 'tensorboardx', 'setuptools=75'],
  async start({ run, serve }) {
    await run(['python', '-c', RUNS]);
    await serve(['tensorboard', '--logdir', 'runs', '--port', `${APP_PORT}`, '--load_fast=false'], '/data/runs');
  },
  // Its other tabs are plain fragments of this page.
  pages: ['loss', 'los', 'accuracy', 'acc', 'weights', 'sample', 'nothing', 'lo'].map((tag) => `/?tagFilter=${tag}`),
  faults: [
    { url: /timeseries\/tags/, page: /Filter=los(&|$)/, answer: html(500, 'Internal Server Error') },
    { url: /timeseries\/timeSeries/, page: /Filter=acc(&|$)/, answer: 'silence' },
    {
      url: /timeseries\/timeSeries/,
      page: /Filter=weights/,
      answer: html(200, '<!doctype html><title>Sign in</title>'),
    },
    { url: /plugins_listing/, page: /Filter=lo(&|$)/, answer: html(502, '<h1>Bad Gateway</h1>') },
    { url: /plugin\/hparams/, answer: json(404, { error: 'no such experiment' }) },
  ],
  broken: {
    '/?tagFilter=los': 'No chart, and no word',
    '/?tagFilter=acc': 'An empty chart with a small spinner',
    '/?tagFilter=weights': '"Data failed to load" in both cards',
    '/?tagFilter=lo': '"Data could not be loaded"',
  },
} satisfies App;
