import type { Page, Request } from 'playwright';
import type { Link } from '../../../model/link.js';
import type { Render } from '../../../model/render.js';
import type { Reading } from '../protocol.js';

interface Fate {
  status?: number;
  error?: string;
}

/** A page that keeps loading frames is a carousel of adverts. */
const MAX_DOCUMENTS = 200;
const ABORTED = 'net::ERR_ABORTED';
/** By X-Frame-Options or `frame-ancestors`. */
const REFUSED = 'net::ERR_BLOCKED_BY_RESPONSE';

/** What became of the documents that a page's frames asked for, which the page itself is not told. */
export class FrameDocuments {
  /** Under each address of its redirects. */
  private readonly fates = new Map<string, Fate>();

  constructor(private readonly page: Page) {
    page
      .on('response', (response) => this.note(response.request(), { status: response.status() }))
      .on('requestfailed', (request) => this.note(request, { error: request.failure()?.errorText }));
  }

  /** The addresses that brought no document: a download, or one that the crawl withheld. */
  get abandoned(): string[] {
    return [...this.fates].flatMap(([url, { error }]) => (error === ABORTED ? url : []));
  }

  forget(): void {
    this.fates.clear();
  }

  factsOf({ frame, links }: Reading, isOwn: (url: URL) => boolean): Pick<Render, 'contentFrame' | 'refusedFrames'> {
    const isRefused = ({ kind, url }: Link): boolean =>
      kind === 'frame' && this.fateOf(url).error === REFUSED && isOwn(new URL(url));
    const refused = [...new Set(links.filter(isRefused).map(({ url }) => url))];
    const { status = 0, error = ABORTED } = frame ? this.fateOf(frame.url) : {};
    const hasFailed = status >= 400 || error !== ABORTED || frame?.isPending;
    return {
      contentFrame: frame && hasFailed ? { url: frame.url, status: status >= 400 ? status : null } : undefined,
      refusedFrames: refused.length > 0 ? refused : undefined,
    };
  }

  private fateOf(url: string): Fate {
    return this.fates.get(url.split('#', 1)[0] as string) ?? {};
  }

  private note(request: Request, fate: Fate): void {
    if (!request.isNavigationRequest() || request.serviceWorker() || this.fates.size >= MAX_DOCUMENTS) return;
    if (request.frame() === this.page.mainFrame()) return;
    const status = fate.status ?? this.fateOf(request.url()).status;
    for (let hop: Request | null = request; hop; hop = hop.redirectedFrom())
      this.fates.set(hop.url(), { ...fate, status });
  }
}
