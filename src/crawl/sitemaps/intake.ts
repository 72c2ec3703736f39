import type { Build } from '../../model/build.js';
import { asFolder } from '../../model/url/url.js';
import type { Options } from '../../options/schema.js';
import type { Store } from '../../store/store.js';
import type { HttpClient } from '../../visit/http/client.js';
import type { Checkpoints } from '../checkpoints.js';
import type { Frontier } from '../frontier/frontier.js';
import { shapeOf } from '../frontier/url-shapes.js';
import type { CrawlPolicy } from '../politeness/policy.js';
import { OtherHost } from './other-host.js';
import { readSitemaps } from './sitemaps.js';

/** A long sitemap must not keep signals and answers waiting. */
const URLS_PER_TURN = 1000;
/** Past the page limit, so many more files are read for the other kinds of page that they may list. */
const MAX_FILES_PAST_LIMIT = 20;
/** A preview seldom has the robots.txt that would name its sitemap. Site generators use these names. */
const SITEMAP_NAMES = ['sitemap.xml', 'sitemap-index.xml', 'sitemap_index.xml'];

interface Parts {
  options: Options;
  store: Store;
  client: HttpClient;
  policy: CrawlPolicy;
  stop: AbortController;
  build?: Build;
}

/** Hands the frontier the pages that the site's sitemaps list. */
export async function takeInSitemaps(parts: Parts, frontier: Frontier, checkpoints: Checkpoints): Promise<void> {
  const { store, policy, client, options, stop } = parts;
  const { roots, sitemapsRead } = store.record();
  if (!options.sitemap || sitemapsRead || options.maxDepth === 0) return;
  const origins = [...new Set(roots.map((root) => new URL(root).origin))];
  const rules = await Promise.all(origins.map((origin) => policy.rulesOf(new URL(origin))));
  const urls = [...new Set(rules.flatMap(({ sitemaps }) => sitemaps))];
  const base = policy.alias?.localUrl ?? (options.basePath && origins[0] + asFolder(options.basePath));
  const usual = [
    ...origins.map((origin) => `${origin}/sitemap.xml`),
    ...(parts.build?.sitemap ? [parts.build.sitemap] : base ? SITEMAP_NAMES.map((name) => base + name) : []),
  ];
  const guessed = usual.filter((url) => !urls.includes(url));
  const otherHost = new OtherHost({
    origin: origins.at(-1) as string,
    alias: policy.alias,
    isOwn: (url) => policy.scope.origins.isOwn(url),
    knows: (url) => frontier.knows(url),
  });
  const notice = (text: string) => stop.signal.aborted || store.addNotice(policy.secrets.mask(text));

  const shapes = new Set<string>();
  const count = { taken: 0, pages: 0, filesPastLimit: 0, filesLeft: 0 };
  const wants = (file: URL): boolean => {
    const isNewKind = shapes.size < shapes.add(shapeOf(file)).size;
    const hasEnough = options.sample === undefined && count.pages > options.maxPages;
    if (!hasEnough || (isNewKind && count.filesPastLimit++ < MAX_FILES_PAST_LIMIT)) return true;
    count.filesLeft++;
    return false;
  };
  for await (const listed of readSitemaps({ client, policy, urls, guessed, notice, wants, otherHost })) {
    if (++count.taken % URLS_PER_TURN === 0) checkpoints.request();
    await checkpoints.due;
    const url = new URL(policy.secrets.mask(listed));
    await policy.prepare([url.origin + url.pathname]);
    stop.signal.throwIfAborted();
    if (frontier.addFromSitemap(url)) count.pages++;
  }
  stop.signal.throwIfAborted();
  for (const text of otherHost.notices()) notice(text);
  if (count.filesLeft === 0) store.updateRecord({ sitemapsRead: true });
}
