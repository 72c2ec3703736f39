/** A URL that the crawl knows of, and what it decided to do with it. */
export interface Target {
  /** Counts from 1 in the order of discovery. */
  id: number;
  /** Equal for all URLs that name it. */
  key: string;
  /** As it was first linked, without a plain fragment. */
  url: string;
  kind: 'page' | 'resource' | 'external';
  /** `crawl` reads it and follows its links; `check` asks only for its status. */
  action: 'crawl' | 'check' | 'skip';
  reason?: SkipReason;
  /** What gave an `unsafe` URL away, or LOADED_ANYWAY. */
  detail?: string;
  depth: number;
  inSitemap: boolean;
  /** A menu or a navigation landmark led to it. */
  inNavigation?: boolean;
  /** Set while it is known only as the action of a form with this method. */
  formMethod?: string;
  /** The possibly endless group of URLs whose allowance it uses up. */
  family?: string;
  /** How many look-alike pages in a row led to it. */
  streak?: number;
}

/** The `detail` of a file that --exclude matches, and that a page loaded as a part of itself. */
export const LOADED_ANYWAY = 'loaded by a page';

export type SkipReason =
  | 'robots'
  | 'robots-unavailable'
  | 'excluded'
  | 'blocked'
  | 'out-of-scope'
  | 'external'
  | 'unsafe'
  | 'secret'
  | 'job-page'
  | 'path-limit'
  | 'endless'
  | 'url-too-long'
  | 'max-depth'
  | 'max-pages'
  | 'sample'
  | 'max-errors'
  | 'max-time'
  | 'interrupted'
  | 'server-gone';

export const SKIP_REASONS: Record<SkipReason, string> = {
  robots: 'disallowed by robots.txt',
  'robots-unavailable': 'robots.txt could not be read, which disallows everything',
  excluded: 'matched by --exclude',
  blocked: 'matched by --block',
  'out-of-scope': 'outside the scope of the crawl',
  external: 'on another site',
  unsafe: 'could log out or change data',
  secret: 'a URL with one of your secrets in it',
  'job-page': 'a job page',
  'path-limit': 'over its --path-limit',
  endless: 'part of an endless URL space',
  'url-too-long': 'longer than the URL limit',
  'max-depth': 'deeper than --max-depth',
  'max-pages': 'over --max-pages',
  sample: 'over the --sample of its template',
  'max-errors': 'not reached before --max-errors',
  'max-time': 'not reached within --max-time',
  interrupted: 'not reached before the crawl was interrupted',
  'server-gone': 'not reached before the server stopped answering',
};
