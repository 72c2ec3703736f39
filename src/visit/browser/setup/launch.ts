import type { Browser } from 'playwright';
import { messageOf, RunError } from '../../../errors.js';
import { chromium } from './playwright.js';

// A second --disable-features replaces Playwright's own list, so the first group repeats what matters of it.
const DISABLED_FEATURES = [
  'AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,PaintHolding,ThirdPartyStoragePartitioning',
  'AvoidCorsURLLoaderRestartOnRedirect,HttpsUpgrades,HttpsFirstBalancedModeAutoEnable,TcpPortRandomizationWin',
  // These make connections of their own.
  'AimEnabled,AutofillServerCommunication,DialMediaRouteProvider,GlobalMediaControls,LensOverlay,MediaRouter',
  'NetworkTimeServiceQuerying,OptimizationHints,PreconnectToSearch,Translate,msForceBrowserSignIn',
  // These build a new frame or process for each page, and keep the old one.
  'RenderDocument,ProactivelySwapBrowsingInstance,BackForwardCache,SpareRendererForSitePerProcess',
  // It would run a page that nobody has opened.
  'Prerender2',
  // A retry at once would be taken for a double click, and never be answered.
  'IgnoreDuplicateNavs',
  // These hand work to other threads, which pays only while cores are idle.
  'ScriptStreaming,ConsumeCodeCacheOffThread,ThreadedPreloadScanner,ThreadedBodyLoader,NetworkServiceDedicatedThread',
];

/** Several times what the heaviest applications use. A page that leaks gets there in seconds, and crashes alone. */
const MAX_HEAP_MIB = 1024;

const V8_FLAGS = [
  `--max-old-space-size=${MAX_HEAP_MIB}`,
  // Otherwise one huge page lets its tab gather garbage up to several times that page's size.
  '--heap-growing-percent=50',
  // Optimised code is thrown away with its page, so only code that is twenty times as hot as usual gets any.
  '--invocation-count-for-maglev=10000',
  '--invocation-count-for-turbofan=60000',
  // The other tabs have work for the other cores.
  '--single-threaded-gc',
];

/** No interception sees what speculation rules fetch, and no switch turns them off. This leaves their queue no room. */
const NO_SPECULATION =
  'PrefetchSchedulerTesting:kPrefetchSchedulerTestingActiveSetSizeLimitForBase/0/kPrefetchSchedulerTestingActiveSetSizeLimitForBurst/0';

const FLAGS = [
  `--disable-features=${DISABLED_FEATURES.join()}`,
  `--enable-features=CDPScreenshotNewSurface,SkipListAccountsWithoutGaiaCookies,NetworkServiceInProcess2,${NO_SPECULATION}`,
  '--disable-gpu',
  '--block-new-web-contents',
  '--disable-domain-reliability',
  '--dns-prefetch-disable',
  '--no-pings',
  `--js-flags=${V8_FLAGS.join(' ')}`,
  // WebRTC's UDP would go round any proxy. The headless shell reads the first flag, and Chrome the second.
  '--force-webrtc-ip-handling-policy=disable_non_proxied_udp',
  '--webrtc-ip-handling-policy=disable_non_proxied_udp',
];

const LAUNCH_TIMEOUT_MS = 60_000;

export interface Launched {
  browser: Browser;
  sandboxed: boolean;
}

/** A process for graphics costs time, but without one a site's WebGL shaders would run outside the sandbox. */
export function flagsFor(sandboxed: boolean): string[] {
  return [...FLAGS, ...(sandboxed ? [] : ['--in-process-gpu'])];
}

/** Asks for Chromium's sandbox wherever it may work. It never does for root, and not in most containers. */
export async function launchBrowser(executablePath: string, flags: string[] = []): Promise<Launched> {
  let failure: unknown;
  for (const sandboxed of process.getuid?.() === 0 ? [false] : [true, false]) {
    try {
      const browser = await chromium.launch({
        executablePath,
        args: [...flagsFor(sandboxed), ...flags],
        ignoreDefaultArgs: ['--disable-popup-blocking'],
        chromiumSandbox: sandboxed,
        timeout: LAUNCH_TIMEOUT_MS,
        // The crawl writes its partial report first. Playwright still ends the browser when the process exits.
        handleSIGINT: false,
        handleSIGTERM: false,
        handleSIGHUP: false,
      });
      return { browser, sandboxed };
    } catch (error) {
      failure = error;
    }
  }
  throw new RunError(
    `The browser ${executablePath} did not start: ${reasonOf(failure)}\n` +
      'Run `rendercrawl doctor --fix`, or name another browser with --browser.',
  );
}

/** The browser's own last words, if Playwright's log has them. */
function reasonOf(error: unknown): string {
  const message = messageOf(error);
  const said = [...message.matchAll(/\]\[err\] (.+)/g)].at(-1)?.[1];
  return said ?? (message.split('\n', 1)[0] as string).replace('browserType.launch: ', '');
}
