import type { Audited } from '../../audit/audited.js';
import { isAsset } from '../../model/link.js';
import type { Visit } from '../../model/visit.js';
import { jsonText } from '../helpers/json-text.js';
import { sources } from '../helpers/occurrences.js';
import { type Place, Places } from '../helpers/places.js';

interface MapPage {
  id: number;
  url: string;
  code: Visit['status'];
}

/** The map that node-crawler makes: pages and the links between them, with each step of a redirect as a page. */
export function mapJson(audited: Audited): Iterable<string> {
  const map = new PageMap(new Places(audited));
  const pages = [...map.pages.values()];
  return jsonText({ pages, links: map.links(), count: pages.length, fin: audited.report.complete });
}

class PageMap {
  readonly pages = new Map<string, MapPage>();
  private readonly redirects = new Map<MapPage, MapPage>();

  constructor(private readonly places: Places) {
    const linked = new Set<Place>();
    for (const [place] of sources(places)) linked.add(place);
    for (const place of new Set([...places.starts, ...places.all])) {
      if (linked.has(place) || place.page?.crawled) this.add(place);
    }
  }

  *links(): Iterable<{ from: number; to: number }> {
    for (const [from, to] of this.redirects) yield { from: from.id, to: to.id };
    for (const place of this.places.readPages) {
      const from = this.pageAt(this.endOf(place)).id;
      const targets = this.places
        .linksOf(place)
        .flatMap(({ kind, target }) => (isAsset(kind) ? [] : (this.pages.get(target.url) ?? [])));
      for (const { id } of new Set(targets)) yield { from, to: id };
    }
  }

  private add(place: Place): void {
    const { redirects = [], status = null } = place.page ?? {};
    const chain = [place.url, ...redirects.slice(1).map(({ url }) => url)].map((url) => this.pageAt(url));
    const end = this.pageAt(this.endOf(place));
    for (const [index, hop] of redirects.entries()) {
      const from = chain[index] as MapPage;
      from.code = hop.status;
      this.redirects.set(from, chain[index + 1] ?? end);
    }
    // A loop ends without an answer, on a page that has its code already.
    if (status === null) return;
    end.code = status;
    // A page may redirect once, to set a cookie, and then answer at the same URL.
    this.redirects.delete(end);
  }

  private endOf(place: Place): string {
    const { url, page } = this.places.landing(place);
    return page?.redirects.length ? page.finalUrl : url;
  }

  private pageAt(url: string): MapPage {
    const page = this.pages.get(url) ?? { id: this.pages.size + 1, url, code: null };
    this.pages.set(url, page);
    return page;
  }
}
