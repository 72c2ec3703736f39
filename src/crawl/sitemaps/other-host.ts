import { type Alias, localUrlOf } from '../../model/url/alias.js';
import { plural } from '../../text/plural.js';

interface Site {
  /** The origin of the first start URL. */
  origin: string;
  alias?: Alias;
  isOwn(url: URL): boolean;
  knows(url: URL): boolean;
}

/** The sitemaps of a preview often name the public host. This finds their files and pages on the preview. */
export class OtherHost {
  /** Set once a sitemap has shown where the site is public. */
  private inferred?: Alias;
  private readonly dropped = new Map<string, number>();

  constructor(private readonly site: Site) {}

  /** The file of the same path on the preview, which is tried before one that another host is said to have. */
  twinOf(file: URL): URL | undefined {
    return this.site.alias || this.site.isOwn(file)
      ? undefined
      : new URL(this.site.origin + file.pathname + file.search);
  }

  localUrlOf(url: string): string {
    return localUrlOf(url, this.site.alias ?? this.inferred);
  }

  /** A sitemap on the preview is about the preview if it lists only one other host, and a page there that we know here. */
  pagesOf(listed: string[], file: URL): string[] {
    const { origin, alias, isOwn, knows } = this.site;
    const first = listed[0] === undefined ? undefined : new URL(this.localUrlOf(listed[0]));
    if (first && !isOwn(first) && listed.every((url) => url.startsWith(`${first.origin}/`))) {
      const guess = { publicUrl: `${first.origin}/`, localUrl: `${origin}/` };
      const isPlain =
        !alias && !this.inferred && isOwn(file) && listed.some((url) => knows(new URL(localUrlOf(url, guess))));
      if (isPlain) this.inferred = guess;
      else this.dropped.set(first.origin, (this.dropped.get(first.origin) ?? 0) + listed.length);
    }
    return listed.map((url) => this.localUrlOf(url));
  }

  notices(): string[] {
    const notices = [...this.dropped].map(
      ([origin, count]) =>
        `The sitemap lists ${plural(count, 'page')} on ${origin}, which went unchecked. If that is this site's public address, name it with --site-url.`,
    );
    const { publicUrl } = this.inferred ?? {};
    if (!publicUrl) return notices;
    return [
      `The sitemap names ${publicUrl}, so its pages were crawled here. Add --site-url ${publicUrl} to check links to there against this site too.`,
      ...notices,
    ];
  }
}
