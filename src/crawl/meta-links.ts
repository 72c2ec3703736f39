import type { Doc } from '../model/doc.js';
import type { Link } from '../model/link.js';
import { withoutPlainFragment } from '../model/url/url.js';
import type { Outcome } from '../model/visit.js';

/** Makes links of what a page names for machines: its canonical URL, its translations and the picture for sharing it. */
export class MetaLinks {
  /** The site's public origin, by the origin on which it is being crawled. */
  private readonly publicOrigins = new Map<string, string>();

  add(outcome: Outcome, isStart: boolean): Outcome {
    const { doc, finalUrl } = outcome.visit;
    if (!doc) return outcome;
    const page = new URL(finalUrl);
    const own = publicOriginIn(doc, page);
    if (own && isStart) this.publicOrigins.set(page.origin, own);
    const publicOrigin = own ?? this.publicOrigins.get(page.origin);
    const named = [
      ...(doc.canonical ? [{ text: 'canonical', url: doc.canonical }] : []),
      ...doc.alternates.map(({ lang, url }) => ({ text: `hreflang ${lang}`, url })),
      ...(doc.image ? [{ text: 'og:image', url: doc.image }] : []),
    ];
    const links = named.flatMap(({ text, url: written }): Link[] => {
      if (!/^https?:/.test(written) || !URL.canParse(written)) return [];
      // What a pull request adds is not at the public address yet.
      const { origin, href } = new URL(written);
      const url = origin === publicOrigin ? page.origin + href.slice(origin.length) : href;
      return withoutPlainFragment(url) === withoutPlainFragment(finalUrl) ? [] : [{ kind: 'meta', text, url }];
    });
    return links.length > 0 ? { ...outcome, links: [...outcome.links, ...links] } : outcome;
  }
}

/** A page whose canonical URL has its own path on another origin is a build or a preview of that site. */
function publicOriginIn({ canonical }: Doc, page: URL): string | undefined {
  const named = canonical && URL.canParse(canonical) ? new URL(canonical) : page;
  const pathOf = ({ pathname }: URL): string => pathname.replace(/(\/index)?(\.html?|\/)?$/, '');
  return named.origin !== page.origin && pathOf(named) === pathOf(page) ? named.origin : undefined;
}
