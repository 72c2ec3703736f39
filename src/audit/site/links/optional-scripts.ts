import type { Render } from '../../../model/render.js';
import { isTrackerFile } from '../../page/measure/purpose.js';
import { type CrawledSite, isPageFailure, originOf } from '../crawled-site.js';
import type { Entry } from '../entries.js';
import { Use } from '../graph.js';

// Tells a tracker, or a script that only the production host serves, from a part of the application.

const TRACKER =
  /(^|[/._-])(analytics|insights|telemetry|tracker|tracking|beacon|gtag|gtm|matomo|piwik|plausible|umami|cdn-cgi)([/._-]|$)/i;
/** Hosts keep their own files where no page of a site would be. */
const RESERVED_FOLDER = /^\/[_.][^/]*\//;
/** A bundler's hash, or its word for a part of the bundle. */
const BUNDLED = /[/._-](?=[\w-]{0,7}[\dA-Z])[\w-]{8,}\.m?js$|chunk|bundle/;
/** What code says when a script that it counted on has not come. */
const MISSES_SCRIPT = /is not (defined|a function)|chunk|\bimport|type: "error"/i;
/** The pages that ask for one script ask for it alike. */
const SAMPLED_PAGES = 5;

/** One of the site's own scripts that is no part of its build, and that no page waits for or misses. */
export function isOptionalScript(site: CrawledSite, entry: Entry): boolean {
  const { pathname } = new URL(entry.url);
  const pages = site.graph.referrers(entry, Use.asset);
  const renders = pages.slice(0, SAMPLED_PAGES).flatMap(({ id }) => site.crawl.visitsOf(id)?.first.render ?? []);
  if (BUNDLED.test(pathname) || isBlamed(site, entry) || !pages.some((page) => site.isHealthy(page))) return false;
  if (renders.some((render) => isMissedIn(render, pathname))) return false;
  const loadings = renders.map(({ failedAssets }) => failedAssets.find(({ url }) => url === entry.url)?.loading);
  if (loadings.includes('module')) return false;
  if (TRACKER.test(pathname)) return true;
  const isUnawaited = loadings.every((one) => one === 'async' || (one === 'defer' && RESERVED_FOLDER.test(pathname)));
  return loadings.length > 0 && isUnawaited && !site.once(foldersOfCode).has(folderOf(entry.url));
}

/** A tracker, or one that the host adds. Production has it where a preview may not. */
export function isHostsScript(url: string): boolean {
  const { pathname } = new URL(url);
  return TRACKER.test(pathname) || (RESERVED_FOLDER.test(pathname) && !BUNDLED.test(pathname)) || isTrackerFile(url);
}

function isBlamed(site: CrawledSite, { url }: Entry): boolean {
  return site.pageProblems.some((problem) => isPageFailure(problem) && JSON.stringify(problem.evidence).includes(url));
}

function isMissedIn({ exceptions, loggedErrors = [] }: Render, pathname: string): boolean {
  return [...exceptions, ...loggedErrors].some(
    ({ message }) => MISSES_SCRIPT.test(message) || message.includes(pathname),
  );
}

/** Where the scripts and styles lie that did load. */
function foldersOfCode(site: CrawledSite): Set<string> {
  const isCode = (entry: Entry): boolean => ['script', 'style'].includes(site.graph.assetKindOf(entry) ?? '');
  const loaded = site.entries.filter((entry) => site.graph.has(entry, Use.loaded) && isCode(entry));
  return new Set(loaded.filter(({ url }) => !site.failedLoads.has(url)).map(({ url }) => folderOf(url)));
}

/** The outermost. */
function folderOf(url: string): string {
  return originOf(url) + /^\/([^/]*\/)?/.exec(new URL(url).pathname)?.[0];
}
