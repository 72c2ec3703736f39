import { join } from 'node:path';
import { PNG, page, prose } from '../../fixtures/html.js';
import { crawl } from '../../src/index.js';
import { expect, test } from '../support/test.js';

const PUBLIC = 'https://walks.example';
const naming = (title, head, links = '') => page(`<h1>${title}</h1><p>${prose(title)}</p>${links}`, { title, head });

test('canonical, hreflang and og:image URLs are checked, on this site where they name its public address', async ({
  serve,
  dir,
}) => {
  const elsewhere = await serve({}, { host: '127.0.0.2' });
  const site = await serve({
    '/': naming(
      'Home',
      `<link rel="canonical" href="${PUBLIC}/"><meta property="og:image" content="${PUBLIC}/home.png">
       <link rel="alternate" hreflang="de" href="/de"><link rel="alternate" hreflang="fr" href="/fr">`,
      '<a href="/dunes">Dunes</a> <a href="/marsh">Marsh</a>',
    ),
    '/dunes': naming(
      'Dunes',
      `<link rel="canonical" href="${PUBLIC}/dune"><meta property="og:image" content="/gone.png">`,
    ),
    '/marsh': naming('Marsh', `<link rel="canonical" href="${elsewhere.url('/first')}">`),
    '/de': naming('Start', ''),
    '/home.png': PNG,
  });
  const { findings, pages } = await crawl(site.origin, { render: false, retries: 0, out: join(dir, 'out') });
  expect(findings.map(({ severity, message }) => `${severity}: ${message}`).sort()).toEqual([
    'error: The canonical link to /dune answers 404 Not Found.',
    'error: The hreflang fr link to /fr answers 404 Not Found.',
    'error: The og:image link to /gone.png answers 404 Not Found.',
    `warning: The canonical link to ${elsewhere.url('/first')} answers 404 Not Found.`,
  ]);
  expect(findings.find(({ url }) => url === site.url('/dune')).referrers).toEqual([site.url('/dunes')]);
  expect(pages.find(({ url }) => url === site.url('/de'))).toMatchObject({ status: 200, crawled: false });
});
