/** What a crawl can know of a build directory beyond what its links show. */
export interface Build {
  /** The URLs of its HTML files. */
  pages: string[];
  sitemap?: string;
  /** It has a single page, and is not served with a fallback to it. */
  mayNeedFallback: boolean;
  /** About how it is served. */
  notices: string[];
  /** About the requests that its server could not answer so far. */
  failures(): string[];
}
