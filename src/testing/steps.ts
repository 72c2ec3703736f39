import type { Page } from 'playwright';
import { MAX_TEXT_LENGTH } from '../model/limits.js';
import type { Exception } from '../model/render.js';

const FIRST_STEP = '__rendercrawlFirstStep';
const MAX_MESSAGES = 100;

/** Notes when the test first used the document. Some of Playwright's actions, like a page's own, send untrusted events. */
export const STEP_WATCHER = `for (const type of ['pointerdown', 'click', 'keydown', 'input', 'change'])
  addEventListener(type, ({ isTrusted }) => {
    if (isTrusted || document.readyState === 'complete') window.${FIRST_STEP} ??= performance.now();
  }, true);`;

/** Tells what a page threw once the test had begun to use it from what it threw while it loaded. */
export class Steps {
  /** By message, since 1970. An exception is recorded only as it is first thrown. */
  private readonly lastThrownAt = new Map<string, number>();

  constructor(private readonly page: Page) {
    page.on('pageerror', ({ name, message }) => {
      if (this.lastThrownAt.size >= MAX_MESSAGES) this.lastThrownAt.clear();
      this.lastThrownAt.set((name ? `${name}: ${message}` : message).slice(0, MAX_TEXT_LENGTH), Date.now());
    });
  }

  async followerTest(): Promise<(exception: Exception) => boolean> {
    const [origin, stepAt] = await this.page
      .evaluate<[number, number]>(`[performance.timeOrigin, window.${FIRST_STEP} ?? Infinity]`)
      // The page has moved on.
      .catch(() => [0, Infinity] as const);
    // Times from the browser are cut to whole milliseconds.
    return ({ message, atMs = 0 }) => Math.max(atMs, (this.lastThrownAt.get(message) ?? 0) - origin) + 1 >= stepAt;
  }
}
