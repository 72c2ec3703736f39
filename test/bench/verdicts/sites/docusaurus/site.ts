import { readFileSync } from 'node:fs';
import type { Answer, Handler, Routes } from '../../../../../fixtures/server.js';
import { broken, type CorpusSite, healthy } from '../../corpus.js';
import { staticHost } from '../../replies.js';

const CONFIGURED_URL = 'http://127.0.0.1';
const BANNER_HELP_URL = /https:\/\/docusaurus\.io\/[^"\\]*/g;

/** The build names a port that is not ours, and its banner links to the web. A crawl must contact neither. */
function local({ headers, body = '' }: Answer): Handler {
  return (request) => ({
    headers,
    body: String(body)
      .replaceAll(CONFIGURED_URL, `http://${request.headers.host}`)
      .replace(BANNER_HELP_URL, '/install'),
  });
}

function allLocal(routes: Routes): Routes {
  return Object.fromEntries(Object.entries(routes).map(([path, file]) => [path, local(file as Answer)]));
}

export default {
  build: ['docusaurus', 'build'],
  content({ built }) {
    const underOtherBase = readFileSync(`${built}/build/index.html`, 'utf8').replaceAll('/assets/', '/docs/assets/');
    return {
      pages: [
        healthy('/', 'error-page', 'carries the script of the base URL banner, which stays unused'),
        healthy('/install', 'ordinary', 'a short guide'),
        healthy('/troubleshooting', 'error-page', 'a red box quotes a Korean error message'),
        healthy('/map', 'blank-page', 'a heading and a drawing'),
        healthy('/red', 'ordinary', 'stops from the API', {
          '/api/lines/red': { json: { stops: ['시청', '시장', '항구'] } },
        }),
        broken('/blue', 'error-page', 'a component throws; the Korean crash screen', {
          '/api/lines/blue': { json: {} },
        }),
        broken('/upgrade', 'soft-404', 'the host serves 404.html under 200'),
        broken('/v1/', 'error-page', 'built for another base URL; the red banner', {
          page: local({ body: underOtherBase }),
          '/docs/*': { status: 404 },
        }),
      ],
      routes: allLocal(staticHost(`${built}/build`, '404.html')),
    };
  },
} satisfies CorpusSite;
