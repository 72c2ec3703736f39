import type { Browser } from 'playwright';

/**
 * The full browser lets a page open one window for each real click or key, and no tab's interception sees what that
 * window asks for. So only the crawl's own tabs, and frames, may load a document.
 */
export async function refusePopUps(browser: Browser, isTab: (frameId: string) => boolean): Promise<void> {
  const cdp = await browser.newBrowserCDPSession();
  const isWindow = (targetId: string): Promise<boolean> =>
    cdp.send('Target.getTargetInfo', { targetId }).then(
      ({ targetInfo }) => targetInfo.type === 'page',
      // Most frames are no target.
      () => false,
    );
  cdp.on('Fetch.requestPaused', async ({ requestId, frameId }) => {
    const answer =
      !isTab(frameId) && (await isWindow(frameId))
        ? cdp.send('Fetch.failRequest', { requestId, errorReason: 'Aborted' })
        : cdp.send('Fetch.continueRequest', { requestId });
    // It fails when the window has closed meanwhile.
    answer.catch(() => {});
  });
  await cdp.send('Fetch.enable', { patterns: [{ resourceType: 'Document' }] });
}
