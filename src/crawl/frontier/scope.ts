import { MAX_URL_LENGTH } from '../../model/limits.js';
import type { Link } from '../../model/link.js';
import { LOADED_ANYWAY, type SkipReason, type Target } from '../../model/target.js';
import { ActionLinks } from '../../model/unsafe/index.js';
import { withoutLanguage } from '../../model/url/language.js';
import type { Origins } from '../../model/url/origins.js';
import { type PathLimit, parsePathLimit } from '../../model/url/path-limit.js';
import { isUnder, type UrlTest, urlMatcher } from '../../model/url/patterns.js';
import { decoded, pageUrl, routePath } from '../../model/url/url.js';
import type { Options } from '../../options/schema.js';
import { type AccessOptions, signsIn } from '../../visit/access.js';
import { blockingOf } from '../../visit/blocking.js';

/** A URL, and the way in which the crawl came upon it. */
export interface Candidate {
  url: URL;
  via: 'start' | 'sitemap' | 'link' | 'asset' | 'redirect';
  depth: number;
  /** The method of the form that it is the action of. */
  formMethod?: string;
  /** What shows that the link acts, by its label or its markup. */
  sign?: string;
  /** It is an asset that the browser has loaded, so it needs no request of ours. */
  wasLoaded?: boolean;
  /** It has answered with HTML, whatever its name suggests. */
  isPage?: boolean;
  /** Its URL as it is requested, where `url` spells a route such as `#charts` with a slash. */
  bare?: URL;
}

export type Decision = Pick<Target, 'kind' | 'action' | 'reason' | 'detail'>;
export type ScopeOptions = AccessOptions &
  Pick<Options, 'include' | 'exclude' | 'allow' | 'pathLimit' | 'ignoreJobPages' | 'external'>;

interface Check {
  action: 'skip' | 'check';
  reason?: SkipReason;
  applies(candidate: Candidate): boolean;
}

const FILE_NAME = new RegExp(
  `\\.(${[
    'pdf|docx?|xlsx?|pptx?|od[tsp]|rtf|epub|mobi|txt|csv|tsv|md|rst|ics|vcf',
    'zip|gz|tgz|bz2|xz|zst|7z|rar|tar|dmg|pkg|exe|msi|deb|rpm|apk|iso|bin|jar|whl|wasm|asc|sig',
    'png|jpe?g|gif|webp|avif|svg|ico|bmp|tiff?|psd|eps|mp[34]|m4[av]|webm|og[gv]|wav|flac|mov|avi|mkv|vtt',
    'css|m?js|map|json|xml|rss|atom|ya?ml|webmanifest|woff2?|[ot]tf|eot|py|sh|ipynb',
  ].join('|')})$`,
  'i',
);
/** Routers take these endings for a format, as in /posts/7/delete.json. */
const DATA_FILE = /\.(json|xml)$/i;
const JOB_PAGE = /^\/(jobs?|careers?|vacancy|vacancies)\/(?!index\.\w+$)[^/]/i;
const JOB_SECTION = /^\/(jobs?|careers?|vacancy|vacancies)(\/|$)/i;

/** Decides what is done with a URL, from the URL alone. Limits that depend on other URLs are the budget's. */
export class Scope {
  readonly pathLimits: PathLimit[];
  readonly actions: ActionLinks;
  private readonly isExcluded: UrlTest;
  private readonly checks: Check[];
  /** By URL, what only a link gave away, for when a redirect leads there. */
  private readonly signs = new Map<string, string>();

  constructor(
    readonly origins: Origins,
    options: ScopeOptions,
    startUrls: readonly URL[],
    refuseByRobots: (url: URL) => SkipReason | undefined,
  ) {
    this.pathLimits = options.pathLimit.map(parsePathLimit);
    const isSignedIn = signsIn(options, startUrls);
    this.actions = new ActionLinks(options.allow, (url) => isSignedIn && origins.isFirstParty(url));
    const blocking = blockingOf(options.block ?? [], (url) => origins.isFirstParty(url));
    this.isExcluded = urlMatcher(options.exclude);
    const isIncluded = options.include.length === 0 ? () => true : urlMatcher(options.include);
    const jobStarts = startUrls.map(neutralPath).filter((path) => JOB_SECTION.test(path));
    const isUnwantedJob = (url: URL) =>
      JOB_PAGE.test(neutralPath(url)) &&
      !this.pathLimits.some(({ matches }) => matches(url)) &&
      !jobStarts.some((start) => isUnder(neutralPath(url), start));
    const skip = (reason: SkipReason, applies: Check['applies']): Check => ({ action: 'skip', reason, applies });
    const check = (applies: Check['applies'], reason?: SkipReason): Check => ({ action: 'check', reason, applies });

    const isOutside = ({ url, via }: Candidate) => via !== 'start' && !(origins.contains(url) && isIncluded(url));

    // The first that applies decides. A URL that passes them all is crawled.
    this.checks = [
      skip('url-too-long', ({ url }) => url.href.length - url.hash.length > MAX_URL_LENGTH),
      // A link to a tracker's own site is a link like any other.
      skip('blocked', ({ url, via }) => (via === 'asset' ? blocking.isBlocked(url) : blocking.isNamed(url))),
      skip('excluded', ({ url, bare, wasLoaded }) =>
        !wasLoaded && (this.isExcluded(url) || (bare !== undefined && this.isExcluded(bare)))),
      skip('external', (candidate) => options.external !== 'check' && this.isExternal(candidate)),
      skip('unsafe', (candidate) => this.signOf(candidate) !== undefined),
      check(({ url }) => !origins.isOwn(url)),
      skip('robots', ({ url }) => refuseByRobots(url) === 'robots'),
      skip('robots-unavailable', ({ url }) => refuseByRobots(url) === 'robots-unavailable'),
      check(isResource),
      skip('job-page', ({ url }) => options.ignoreJobPages && isUnwantedJob(url)),
      check(({ formMethod = 'get' }) => formMethod !== 'get'),
      skip('out-of-scope', (candidate) => isOutside(candidate) && this.actions.mayCreate(candidate.url)),
      check(isOutside, 'out-of-scope'),
    ];
  }

  decide(candidate: Candidate): Decision {
    const kind = this.isExternal(candidate) ? 'external' : isResource(candidate) ? 'resource' : 'page';
    const check = this.checks.find(({ applies }) => applies(candidate));
    const detail = check?.reason === 'unsafe' ? this.signOf(candidate) : undefined;
    if (detail && candidate.sign && !candidate.formMethod) this.signs.set(pageUrl(candidate.url), detail);
    const loadedAnyway = candidate.wasLoaded && this.isExcluded(candidate.url) ? LOADED_ANYWAY : undefined;
    return { kind, action: check?.action ?? 'crawl', reason: check?.reason, detail: detail ?? loadedAnyway };
  }

  /** Gives each link's candidate its sign. An icon and a label often share a URL, and the label speaks for both. */
  markActions(links: Link[], resolved: (Candidate | Target)[]): void {
    const shared = new Map<string, string>();
    for (const [index, link] of links.entries()) {
      const item = resolved[index] as Candidate | Target;
      if (!('via' in item)) continue;
      item.wasLoaded = item.via === 'asset' && typeof link.loaded === 'number' && link.loaded < 400;
      item.sign = this.actions.inLink(item.bare ? { ...link, url: item.url.href } : link, item.url);
      if (item.sign && !link.method) shared.set(item.url.href, item.sign);
    }
    if (shared.size === 0) return;
    for (const item of resolved) if ('via' in item) item.sign ??= shared.get(item.url.href);
  }

  private signOf({ url, via, sign, wasLoaded }: Candidate): string | undefined {
    if (via === 'start' || wasLoaded) return undefined;
    const inUrl =
      isFile(url) && (via === 'asset' || !DATA_FILE.test(url.pathname))
        ? this.actions.inFileUrl(url)
        : this.actions.inUrl(url);
    return inUrl ?? sign ?? (via === 'redirect' ? this.signs.get(pageUrl(url)) : undefined);
  }

  private isExternal({ url, via }: Candidate): boolean {
    return via === 'asset' ? !this.origins.isFirstParty(url) : !this.origins.isOwn(url);
  }
}

function isResource({ url, via, isPage }: Candidate): boolean {
  return via === 'asset' || (via !== 'start' && !isPage && isFile(url));
}

function isFile(url: URL): boolean {
  return FILE_NAME.test(url.pathname);
}

function neutralPath(url: URL): string {
  return withoutLanguage(decoded(routePath(url)));
}
