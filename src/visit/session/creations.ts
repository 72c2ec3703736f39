import pLimit, { type LimitFunction } from 'p-limit';
import type { SavedCrawl } from '../../model/saved-crawl.js';
import { creatorIn } from '../../model/unsafe/creation.js';
import { newRecordWord } from '../../model/unsafe/urls.js';
import type { UrlTest } from '../../model/url/patterns.js';
import type { Visit } from '../../model/visit.js';

type Load<Result> = (url: string) => Promise<Result>;

/**
 * Most addresses such as /posts/new show a form, and some save a record at once. Only opening one tells, so those that
 * share their word are opened one at a time, and no more once one has made a record.
 */
export class Creations {
  /** By the URL that was asked for. */
  private readonly ways = new Map<string, Pick<Visit, 'redirects' | 'finalUrl' | 'stoppedBy'>>();
  private readonly creatingWords = new Set<string | undefined>();
  private readonly lines = new Map<string, LimitFunction>();

  /** `isGuarded`: a request to the URL is signed in, and the user has not asked for it. */
  constructor(private readonly isGuarded: UrlTest) {}

  /** For a run that goes on from a saved crawl. */
  recall(crawl: SavedCrawl): void {
    if (crawl.record().signedIn) for (const { first } of crawl.visits()) this.note(first.url, first);
  }

  /** The result of `load`, or only a visit where nothing may be requested. */
  around<Result extends { visit: Visit }>(url: string, load: Load<Result>): Promise<Result | { visit: Visit }> {
    const address = new URL(url);
    if (!this.isGuarded(address)) return load(url);
    const word = newRecordWord(address);
    if (word === undefined) return this.open(url, word, load);
    const line = this.lines.get(word) ?? pLimit(1);
    this.lines.set(word, line);
    return line(() => this.open(url, word, load));
  }

  private async open<Result extends { visit: Visit }>(url: string, word: string | undefined, load: Load<Result>) {
    const unrequested: Visit = { url, finalUrl: url, status: null, redirects: [], durationMs: 0 };
    const way = this.ways.get(url);
    if (way?.stoppedBy) return { visit: { ...unrequested, ...structuredClone(way) } };
    if (way) {
      // A second look goes to the record that the first has made.
      const result = await load(way.finalUrl);
      const redirects = [...structuredClone(way.redirects), ...result.visit.redirects];
      return { ...result, visit: { ...result.visit, url, redirects } };
    }
    if (word && this.creatingWords.has(word)) return { visit: { ...unrequested, stoppedBy: 'unsafe' as const } };
    const result = await load(url);
    this.note(url, result.visit);
    return result;
  }

  private note(url: string, visit: Visit): void {
    const creator = creatorIn(visit);
    if (!creator) return;
    const { redirects, finalUrl, stoppedBy } = visit;
    this.ways.set(url, structuredClone({ redirects, finalUrl, stoppedBy }));
    this.creatingWords.add(newRecordWord(new URL(creator)));
  }
}
