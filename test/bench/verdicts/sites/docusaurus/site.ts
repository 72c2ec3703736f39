import { readFileSync } from 'node:fs';
import { broken, type CorpusSite, healthy } from '../../corpus.js';
import { staticHost } from '../../replies.js';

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
          page: underOtherBase,
          '/docs/*': { status: 404 },
        }),
      ],
      routes: staticHost(`${built}/build`, '404.html'),
    };
  },
} satisfies CorpusSite;
