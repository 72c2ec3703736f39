import type { SavedLink } from '../model/saved-crawl.js';

/** Room for about 150,000 links. */
const MAX_BYTES = 48 * 1024 * 1024;
/** A link's object and the headers of its strings. */
const BYTES_PER_LINK = 160;

/**
 * All links of a new crawl, for as long as they are few enough to hold. The audit and the report read every link
 * several times, and parsing the rows again is most of what that costs.
 */
export class KeptLinks {
  /** By the id of their page. Undefined once they have outgrown their room. */
  byPage: Map<number, SavedLink[]> | undefined = new Map();
  private bytes = 0;

  put(from: number, links: SavedLink[]): void {
    if (!this.byPage) return;
    for (const { url, text, href = '' } of links) this.bytes += BYTES_PER_LINK + url.length + text.length + href.length;
    if (this.bytes > MAX_BYTES) this.byPage = undefined;
    else if (links.length === 0) this.byPage.delete(from);
    else this.byPage.set(from, links);
  }
}
