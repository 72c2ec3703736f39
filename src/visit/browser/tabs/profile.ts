import type { Browser, BrowserContext, BrowserContextOptions } from 'playwright';
import { InputError } from '../../../errors.js';
import { VERSION } from '../../../package.js';
import { closest } from '../../../text/suggest.js';
import { Dispatchers } from '../../http/dispatchers.js';
import type { Proxies } from '../../proxies.js';
import { startBlockingProxy } from '../network/blocking-proxy.js';
import { filterRequests } from '../network/browser-filter.js';
import { PrivateHosts } from '../network/private-hosts.js';
import { routeSockets } from '../network/sockets.js';
import type { BrowserSettings } from '../settings.js';
import { type Launched, launchBrowser } from '../setup/launch.js';
import { devices } from '../setup/playwright.js';

export type { BrowserSettings };

/** What every browser and context of one crawl is set up with. */
export interface Profile {
  settings: BrowserSettings;
  clicks: boolean;
  /** For the requests that this process makes in the browser's place. */
  dispatchers: Dispatchers;
  launch(executablePath: string): Promise<Launched>;
  /** For a context that will show pages of this registrable domain. */
  contextOptions(browser: Browser, domain: string): BrowserContextOptions;
  /** Before the context's first script is added. */
  equip(context: BrowserContext): Promise<void>;
  close(): void;
}

const VIEWPORT = { width: 1280, height: 800 };
/** Each costs a handshake before the browser starts. The hosts beyond these are relayed. */
const MAX_PINNED_HOSTS = 20;

export async function createProfile(settings: BrowserSettings): Promise<Profile> {
  const { options, access, isOwn } = settings;
  const device = options.device === undefined ? undefined : findDevice(options.device);
  const blocker = options.external === 'block' && !access.isProxied ? await startBlockingProxy(isOwn) : undefined;
  const dispatchers = new Dispatchers({ access, timeoutMs: options.timeout * 1000, insecure: options.insecure });
  const network = { ...settings, dispatchers, privateHosts: new PrivateHosts(settings) };
  const given = access.proxy && { ...access.proxy, bypass: access.proxies.bypass.join() };
  const userAgentFor = (browser: Browser): string => options.userAgent ?? device?.userAgent ?? userAgentOf(browser);
  return {
    settings,
    clicks: options.click,
    dispatchers,
    async launch(executablePath) {
      const starts = access.startOrigins.slice(0, MAX_PINNED_HOSTS);
      const keys = await Promise.all(starts.map((origin) => network.privateHosts.keyOf(new URL(origin))));
      const pinnedKeys = keys.filter((key) => key !== undefined);
      const pins = pinnedKeys.length > 0 ? [`--ignore-certificate-errors-spki-list=${pinnedKeys.join()}`] : [];
      const launched = await launchBrowser(executablePath, [...pins, ...(given ? [] : proxyFlags(access.proxies))]);
      // It fails only if the browser has died already, which the next tab finds out.
      await filterRequests(launched.browser, { ...network, pinnedKeys }).catch(() => {});
      return launched;
    },
    contextOptions: (browser, domain) => ({
      viewport: VIEWPORT,
      ...device,
      locale: options.locale,
      userAgent: userAgentFor(browser),
      acceptDownloads: false,
      ignoreHTTPSErrors: options.insecure,
      storageState: databasesOf(settings),
      // Later rules win, so loopback is first made to go through the proxy like any other host.
      proxy: blocker ? { server: blocker.url, bypass: `<-loopback>,${domain},.${domain}` } : given,
    }),
    equip: (context) => routeSockets(context, network, userAgentFor(context.browser() as Browser)),
    close() {
      blocker?.close();
      dispatchers.close().catch(() => {});
    },
  };
}

/** Chromium reads the variables too, but only on Linux, by other rules, and without their passwords. */
function proxyFlags({ http, https, bypass }: Proxies): string[] {
  if (!http && !https) return [];
  const rules = Object.entries({ http, https }).flatMap(([scheme, proxy]) =>
    proxy ? `${scheme}=${proxy.server}` : [],
  );
  return [`--proxy-server=${rules.join(';')}`, `--proxy-bypass-list=${bypass.join(';')}`];
}

export function findDevice(typed: string): BrowserContextOptions {
  const names = Object.keys(devices);
  const name = names.find((known) => known.toLowerCase() === typed.toLowerCase());
  if (name !== undefined) return devices[name] as BrowserContextOptions;
  const suggestion = closest(typed, names);
  const hint =
    suggestion === undefined ? 'Try "Pixel 7", "iPhone 15" or "iPad Mini".' : `Did you mean "${suggestion}"?`;
  throw new InputError(`--device "${typed}" is not one of Playwright's devices. ${hint}`);
}

function userAgentOf(browser: Browser): string {
  const engine = `AppleWebKit/537.36 (KHTML, like Gecko) Chrome/${browser.version()} Safari/537.36`;
  return `Mozilla/5.0 (X11; Linux x86_64) ${engine} rendercrawl/${VERSION}`;
}

/** The one part of a session that only a new context can be given. A saved state also holds that of other sites. */
function databasesOf({ access, isOwn }: BrowserSettings): BrowserContextOptions['storageState'] {
  const origins = [...access.session.storage]
    .filter(([origin, { indexedDB }]) => indexedDB && isOwn(new URL(origin)))
    .map(([origin, { indexedDB }]) => ({ origin, localStorage: [], indexedDB }));
  return origins.length > 0 ? { cookies: [], origins } : undefined;
}
