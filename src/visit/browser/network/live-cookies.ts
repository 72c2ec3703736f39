import { DOCUMENTS, rotationKey } from '../../session/rotation.js';
import type { Session } from '../../session/session.js';
import type { TabSession } from '../tabs/tab-session.js';

const MAY_RENEW = /^(Document|XHR|Fetch)$/;

/** In a signed-in crawl, a page's requests leave with the newest cookies, and what they bring back is shared at once. */
export class LiveCookies {
  private readonly underWay = new Map<string, { endpoint: string; endTurn?: () => void }>();
  private isClosed = false;

  constructor(
    private readonly session: Session,
    private readonly tab: TabSession,
  ) {}

  /** Resolves when the request may go: with true if `noteAnswer` must hear of its answer. */
  async prepare(requestId: string, resourceType: string, url: URL, isOwn: boolean): Promise<boolean> {
    const { session } = this;
    if (!session.isSignedIn || !MAY_RENEW.test(resourceType) || !(isOwn || session.isProvider(url))) return false;
    session.prepareFor(url);
    const endpoint = resourceType === 'Document' ? DOCUMENTS : rotationKey(url);
    const endTurn = await session.rotation.beginRequest(endpoint);
    this.underWay.set(requestId, { endpoint, endTurn });
    if (this.isClosed) this.drop(requestId);
    await this.tab.pushCookies();
    return true;
  }

  /** Interception does not show Set-Cookie, so a new cookie is put down to all that the tab has under way. */
  async noteAnswer(requestId: string): Promise<void> {
    const request = this.underWay.get(requestId);
    if (!request) return;
    const hasRotated = await this.tab.pullCookies();
    for (const { endpoint } of hasRotated ? this.underWay.values() : [request]) {
      this.session.rotation.noteAnswer(endpoint, hasRotated);
    }
    this.drop(requestId);
  }

  /** For a request that will get no answer. */
  drop(requestId: string): void {
    this.underWay.get(requestId)?.endTurn?.();
    this.underWay.delete(requestId);
  }

  close(): void {
    this.isClosed = true;
    for (const requestId of this.underWay.keys()) this.drop(requestId);
  }
}
