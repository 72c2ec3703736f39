import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Parser } from 'htmlparser2';
import { parseSitemap } from '../../crawl/sitemaps/sitemap-file.js';
import { firstFile, indexOf, matchPath, publicPath, shellOf } from './files.js';

/** Where a build was made to be served, as far as its own files show. */
export interface BuildAddress {
  basePath?: string;
  origin?: string;
  /** The path, in the directory, of its sitemap. */
  sitemap?: string;
}

/** Stands for the build's own origin. */
const HERE = 'http://build.invalid';
const SITEMAPS = ['/sitemap.xml', '/sitemap-index.xml', '/sitemap_index.xml', '/sitemap.xml.gz'];
/** So many URLs are tried against the directory. */
const MAX_SAMPLE = 60;
const MAX_BASE_SEGMENTS = 5;
/** One link to another site's /about proves nothing. */
const MIN_LINKS_TO_SELF = 2;

export async function addressOf(root: string): Promise<BuildAddress> {
  const { references, assets, canonical, baseHref } = await readIndex(root);
  const sitemap = await firstFile(root, SITEMAPS);
  const listed = sitemap === undefined ? [] : await pagesIn(root, sitemap);
  const on = (origin: string, urls: URL[]) => urls.filter((url) => url.origin === origin);

  const byReferences = await fit(root, on(HERE, references).filter(isBelowFolderOrFile));
  const basePath =
    baseHref ?? (byReferences && byReferences.found * 2 > byReferences.tried ? byReferences.basePath : undefined);
  const claims: { urls: URL[]; least: number }[] = [
    { urls: new Set(listed.map(({ origin }) => origin)).size === 1 ? listed : [], least: 1 },
    { urls: canonical && canonical.origin !== HERE ? [canonical] : [], least: 1 },
    ...[...new Set(references.map(({ origin }) => origin))]
      .filter((origin) => origin !== HERE)
      .map((origin) => ({ urls: on(origin, references).filter(isBelowFolderOrFile), least: MIN_LINKS_TO_SELF })),
  ];
  for (const { urls, least } of claims) {
    const best = await fit(root, urls, basePath);
    const isPlain = best && (least === 1 ? best.covered === best.tried : best.found * 2 > best.tried);
    // A copy of a library that a page takes from its CDN does not make the CDN the site.
    const isOnlyFiles = least > 1 && urls.every((url) => assets.has(url.href));
    if (isPlain && best.found >= least && !isOnlyFiles)
      return { basePath: best.basePath, origin: urls[0]?.origin, sitemap };
  }
  return { basePath, sitemap };
}

function isBelowFolderOrFile({ pathname }: URL): boolean {
  return pathname !== '/';
}

/** The path that, taken off the URLs, leaves the most of them naming a file of the directory. */
async function fit(root: string, urls: URL[], only?: string) {
  const paths = [...new Set(urls.map(({ pathname }) => pathname))].slice(0, MAX_SAMPLE);
  const foldersOf = (path: string) =>
    [...`${path}/`.matchAll(/\//g)].slice(0, MAX_BASE_SEGMENTS + 1).map(({ index }) => `${path.slice(0, index)}/`);
  const candidates = only ? [only] : [...new Set(paths.flatMap(foldersOf))].sort((a, b) => a.length - b.length);
  let best: { basePath: string; found: number; covered: number; tried: number } | undefined;
  for (const basePath of candidates.filter(
    (path) => !/\.\w+\/$/.test(path) || paths.some((one) => one.startsWith(path)),
  )) {
    const inner = paths
      .filter((path) => `${path}/`.startsWith(basePath))
      .map((path) => path.slice(basePath.length - 1) || '/');
    // Any folder would fit a lone link to itself, unless that is how the build names its own start.
    const distinctive = urls[0]?.origin === HERE && inner.every((path) => path === '/') ? [] : inner;
    const matches = await Promise.all(distinctive.map((path) => matchPath(root, publicPath(path) ?? '/\0')));
    const found = matches.filter(Boolean).length;
    if (found > (best?.found ?? 0)) best = { basePath, found, covered: inner.length, tried: paths.length };
  }
  return best;
}

async function readIndex(root: string) {
  const page = {
    references: [] as URL[],
    assets: new Set<string>(),
    canonical: undefined as URL | undefined,
    baseHref: undefined as string | undefined,
  };
  const file = (await indexOf(root, '/')) ?? (await shellOf(root));
  const onopentag = (tag: string, { href, src, rel }: Record<string, string | undefined>): void => {
    const address = (href ?? src ?? '').trim();
    if (!/^(\/|https?:\/\/)/i.test(address) || !URL.canParse(address, HERE)) return;
    const url = new URL(address, HERE);
    if (tag === 'base') page.baseHref ??= new URL('.', url).pathname;
    else if (rel?.toLowerCase() === 'canonical') page.canonical ??= url;
    else page.references.push(url);
    if (tag !== 'a') page.assets.add(url.href);
  };
  if (file) new Parser({ onopentag }).end(await readFile(join(root, file), 'utf8'));
  return page;
}

/** Of an index, the pages of its first part, which lies beside it. */
async function pagesIn(root: string, path: string, mayBeIndex = true): Promise<URL[]> {
  const file = await parseSitemap(createReadStream(join(root, path)), { url: HERE + path }).catch(() => undefined);
  const part = mayBeIndex && file?.sitemaps[0] && publicPath(new URL(file.sitemaps[0]).pathname.replace(/.*\//, '/'));
  if (part && (await firstFile(root, [part]))) return pagesIn(root, part, false);
  return (file?.pages ?? [])
    .slice(0, MAX_SAMPLE)
    .map((url) => new URL(url))
    .filter(({ origin }) => origin !== HERE);
}
