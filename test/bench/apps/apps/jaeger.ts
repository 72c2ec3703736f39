import { APP_PORT, type App, html, json } from '../app.js';

const ZIPKIN = '127.0.0.1:7411';
const [SALE, REFUND, CHECK] = ['a1', 'b2', 'c3'].map((digits) => digits.repeat(8)) as [string, string, string];

function spansOf(traceId: string, name: string, tags: object): object[] {
  const span = { traceId, timestamp: (Date.now() - 60_000) * 1000, duration: 40_000 };
  return [
    { ...span, id: traceId, name, localEndpoint: { serviceName: 'kiosk' } },
    { ...span, id: 'd'.repeat(16), parentId: traceId, name: 'charge', localEndpoint: { serviceName: 'bank' }, tags },
  ];
}

export default {
  about: 'Jaeger 1.31, a tracing system; React and Ant Design',
  packages: ['jaeger=1.31.0'],
  async start({ serve }) {
    await serve(
      ['jaeger-all-in-one', `--query.http-server.host-port=:${APP_PORT}`, `--collector.zipkin.host-port=${ZIPKIN}`],
      '/api/services',
    );
    const spans = [
      spansOf(SALE, 'sell', {}),
      spansOf(REFUND, 'refund', { error: 'true' }),
      spansOf(CHECK, 'check', {}),
    ];
    const headers = { 'content-type': 'application/json' };
    await fetch(`http://${ZIPKIN}/api/v2/spans`, { method: 'POST', headers, body: JSON.stringify(spans.flat()) });
  },
  pages: [
    '/search',
    '/search?service=kiosk',
    '/search?service=bank',
    '/search?service=kiosk&operation=check',
    `/trace/${SALE}`,
    `/trace/${REFUND}`,
    `/trace/${CHECK}`,
    '/trace/...',
    '/dependencies',
  ],
  faults: [
    {
      url: /^\/api\/traces\?service=bank/,
      answer: json(500, { data: null, errors: [{ code: 500, msg: 'all shards failed' }] }),
    },
    { url: /^\/api\/services/, page: /operation=check/, answer: html(502, '<h1>Bad Gateway</h1>') },
    { url: /^\/api\/traces\/a1/, answer: 'silence' },
    { url: /^\/api\/traces\/c3/, answer: html(200, '<!doctype html><title>Jaeger UI</title>') },
    { url: /^\/api\/dependencies/, answer: 'reset' },
    { url: /favicon/, answer: html(404, '') },
  ],
  broken: {
    '/search?service=bank': '"There was an error querying for traces"',
    '/search?service=kiosk&operation=check': '"There was an error querying for traces"',
    [`/trace/${SALE}`]: 'A spinner that never ends',
    [`/trace/${CHECK}`]: '"Unexpected token" in red',
    '/dependencies': '"Failed to fetch" in red',
  },
} satisfies App;
