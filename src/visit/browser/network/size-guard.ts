import type { CDPSession, Request } from 'playwright';
import { MAX_PAGE_BYTES } from '../../../model/limits.js';
import type { Tab } from '../tabs/tab.js';

/** Counting takes a session of its own, which the great majority of documents are over too soon to need. */
const UNCOUNTED_MS = 300;

/** Stops the download of a document that outgrows the page limit, so that what has come of it can be read. */
export class SizeGuard {
  /** Of the latest document. */
  hasCut = false;
  private watched?: { request: Request; timer: NodeJS.Timeout; session?: Promise<CDPSession> };

  constructor(private readonly tab: Tab) {
    const { page } = tab;
    const noteEnd = (request: Request): void => {
      if (request === this.watched?.request) this.release();
    };
    page.on('requestfinished', noteEnd).on('requestfailed', noteEnd);
    page.on('response', (response) => {
      const request = response.request();
      const isMain = request.isNavigationRequest() && !request.serviceWorker() && request.frame() === page.mainFrame();
      if (isMain) this.watch(request);
    });
  }

  private watch(request: Request): void {
    this.release();
    this.hasCut = false;
    // Counting fails when the tab has closed meanwhile.
    this.watched = { request, timer: setTimeout(() => this.count().catch(() => {}), UNCOUNTED_MS).unref() };
  }

  private async count(): Promise<void> {
    const { watched, tab } = this;
    if (!watched) return;
    watched.session = tab.page.context().newCDPSession(tab.page);
    const session = await watched.session;
    const { frameTree } = await session.send('Page.getFrameTree');
    let bytes = 0;
    session.on('Network.dataReceived', ({ requestId, dataLength }) => {
      if (requestId === frameTree.frame.loaderId) bytes += dataLength;
      if (bytes <= MAX_PAGE_BYTES || this.watched !== watched) return;
      this.hasCut = true;
      this.release();
      tab.cdp.send('Page.stopLoading').catch(() => {});
    });
    await session.send('Network.enable', { maxTotalBufferSize: 0, maxResourceBufferSize: 0 });
  }

  private release(): void {
    clearTimeout(this.watched?.timer);
    this.watched?.session?.then((session) => session.detach()).catch(() => {});
    this.watched = undefined;
  }
}
