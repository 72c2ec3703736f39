import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { lookup } from 'mime-types';
import { page, prose } from '../../../fixtures/html.js';
import { itemPath, reactSite } from '../../../fixtures/react-app/index.js';
import type { Answer, Routes } from '../../../fixtures/server.js';

/** A site, and what a crawl of it must find. */
export interface BenchSite {
  routes: Routes;
  start: string;
  /** The path of every page that links lead to. */
  pages: string[];
  /** The paths of the pages that are broken on purpose. */
  faults: string[];
}

const PYTHON_DOCS = process.env.PYTHON_DOCS ?? '/usr/share/doc/python3.11/html';
const MISSING = '/planted-fault.html';
const LINKS_PER_PAGE = 30;
const MENU_LINKS = 10;
const CHILD_LINKS = 10;

/** Its fault is a page that answers 200 while its second API call fails. */
export function reactApp(count: number, latencyMs: number): BenchSite {
  const brokenPage = Math.floor(count * 0.7);
  return {
    routes: reactSite({ pages: count, latencyMs, brokenPage }),
    start: '/',
    pages: Array.from({ length: count }, (_, id) => itemPath(id)),
    faults: [itemPath(brokenPage)],
  };
}

const OUTAGES = {
  '502': { status: 502, body: '<h1>502 Bad Gateway</h1>' },
  silence: () => undefined,
  crash: { json: { title: 'Almanac', detailsUrl: '/api/empty' } },
} satisfies Routes;

/** The React site with every call of its API answered in one way. Its links come from the API, so a sitemap lists it. */
export function reactOutage(count: number, outage?: keyof typeof OUTAGES): BenchSite {
  const pages = Array.from({ length: count }, (_, id) => itemPath(id));
  const routes = reactSite({ pages: count, latencyMs: 20 });
  routes['/sitemap.xml'] = ({ headers: { host } }) => ({
    headers: { 'content-type': 'application/xml' },
    body: `<urlset>${pages.map((path) => `<url><loc>http://${host}${path}</loc></url>`).join('')}</urlset>`,
  });
  routes['/api/empty'] = { json: { title: 'Almanac' } };
  for (let id = 0; outage && id < count; id++) routes[`/api/items/${id}`] = OUTAGES[outage];
  return { routes, start: '/', pages, faults: outage ? pages : [] };
}

/** Complete pages, each of which also asks for its notifications. If that `hangs`, it never answers. */
export function backgroundRequest(count: number, hangs: boolean): BenchSite {
  const pages = Array.from({ length: count }, (_, id) => (id === 0 ? '/' : `/notes/${id}`));
  const menu = pages.map((path, id) => `<a href="${path}">Field note ${id}</a>`).join(' ');
  const routes: Routes = { '/api/notifications': hangs ? OUTAGES.silence : { json: [] } };
  for (const [id, path] of pages.entries()) {
    const title = `Field note ${id}`;
    const text = prose(title).map((paragraph) => `<p>${paragraph}</p>`);
    const script = `<script>fetch('/api/notifications').then((answer) => answer.json()).catch(() => {})</script>`;
    routes[path] = page(`<nav>${menu}</nav><h1>${title}</h1>${text.join('')}${script}`, { title });
  }
  return { routes, start: '/', pages, faults: [] };
}

/** Served from memory, so that the server takes little CPU from the crawlers. Its fault is a dead link on a deep page. */
export function pythonDocs(): BenchSite {
  if (!existsSync(PYTHON_DOCS)) {
    throw new Error(`There is no ${PYTHON_DOCS}. Install python3.11-doc, or set PYTHON_DOCS to its html folder.`);
  }
  const routes: Record<string, Answer> = {};
  for (const name of readdirSync(PYTHON_DOCS, { recursive: true, encoding: 'utf8' })) {
    const file = join(PYTHON_DOCS, name);
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) continue;
    const headers = { 'content-type': lookup(name) || 'application/octet-stream', 'cache-control': 'max-age=3600' };
    routes[`/${name}`] = { headers, body: readFileSync(file) };
  }
  const host = routes['/library/wave.html'] as Answer;
  host.body = String(host.body).replace('</h1>', `</h1><p><a href="${MISSING}">Further reading</a></p>`);
  // linkinator stays below its start URL, so that cannot be a file's name.
  routes['/'] = routes['/index.html'] as Answer;
  return { routes, start: '/', pages: reachable(routes, '/'), faults: [MISSING] };
}

/** Worked out apart from every crawler under test. */
function reachable(routes: Record<string, Answer>, start: string): string[] {
  const paths = new Set([start]);
  for (const path of paths) {
    const links = String(routes[path]?.body).matchAll(/<a [^>]*?href="([^":#]+\.html)[#"]/g);
    for (const href of new Set(Array.from(links, (link) => link[1] as string))) {
      const { pathname } = new URL(href, `http://127.0.0.1${path}`);
      if (pathname in routes) paths.add(pathname);
    }
  }
  return [...paths];
}

/** Static pages, made on request. Each links to a menu, to its children in a tree, and to pages far away. */
export function generatedSite(count: number): BenchSite {
  const pathOf = (id: number) => (id === 0 ? '/' : `/notes/${id}`);
  const anchor = (id: number) => `<a href="${pathOf(id)}">Field note ${id}</a>`;

  function note(id: number): string {
    const targets = new Set(Array.from({ length: MENU_LINKS }, (_, index) => index));
    for (let nth = 1; nth <= CHILD_LINKS; nth++) targets.add((id * CHILD_LINKS + nth) % count);
    for (let far = id * 7919; targets.size < LINKS_PER_PAGE; far += 104_729) targets.add(far % count);
    const anchors = [...targets].map(anchor);
    if (id === count - 1) anchors[LINKS_PER_PAGE - 1] = `<a href="${MISSING}">Further reading</a>`;
    const title = `Field note ${id}`;
    const text = prose(title).map((paragraph) => `<p>${paragraph}</p>`);
    const menu = anchors.splice(0, MENU_LINKS).join(' ');
    return page(`<nav>${menu}</nav><h1>${title}</h1>${text.join('')}<p>${anchors.join(' ')}</p>`, { title });
  }

  return {
    routes: {
      '/': note(0),
      '/notes/*': ({ url }) => {
        const id = Number(url?.slice('/notes/'.length));
        return Number.isInteger(id) && id < count ? note(id) : { status: 404 };
      },
    },
    start: '/',
    pages: Array.from({ length: count }, (_, id) => pathOf(id)),
    faults: [MISSING],
  };
}
