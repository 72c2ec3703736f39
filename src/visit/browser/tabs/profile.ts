import type { Browser, BrowserContextOptions } from 'playwright';
import { InputError } from '../../../errors.js';
import type { Options } from '../../../options/schema.js';
import { VERSION } from '../../../package.js';
import { closest } from '../../../text/suggest.js';
import type { Access } from '../../access.js';
import type { StorageState } from '../../storage-state.js';
import { startBlockingProxy } from '../network/blocking-proxy.js';
import { devices } from '../setup/playwright.js';

export interface BrowserSettings {
  options: Pick<
    Options,
    'browser' | 'click' | 'consent' | 'device' | 'external' | 'insecure' | 'timeout' | 'userAgent' | 'waitFor'
  >;
  access: Access;
  /** Whether the URL belongs to a site that is crawled, and not to a third party. */
  isOwn(url: URL): boolean;
  /** How many tabs to open ahead of need. */
  spareTabs?: number;
  notice?(text: string): void;
}

/** What every context of one crawl is set up with. */
export interface Profile {
  clicks: boolean;
  /** For a context that will show pages of this registrable domain. */
  contextOptions(browser: Browser, domain: string): BrowserContextOptions;
  close(): void;
}

const VIEWPORT = { width: 1280, height: 800 };

export async function createProfile({ options, access, isOwn }: BrowserSettings): Promise<Profile> {
  const device = options.device === undefined ? undefined : findDevice(options.device);
  const blocker = options.external === 'block' && !access.proxy ? await startBlockingProxy(isOwn) : undefined;
  return {
    clicks: options.click,
    contextOptions: (browser, domain) => ({
      viewport: VIEWPORT,
      ...device,
      userAgent: options.userAgent ?? device?.userAgent ?? userAgentOf(browser),
      acceptDownloads: false,
      ignoreHTTPSErrors: options.insecure,
      storageState: access.storageState && ownPartOf(access.storageState, isOwn),
      // Later rules win, so loopback is first made to go through the proxy like any other host.
      proxy: blocker ? { server: blocker.url, bypass: `<-loopback>,${domain},.${domain}` } : access.proxy,
    }),
    close: () => blocker?.close(),
  };
}

function findDevice(typed: string): BrowserContextOptions {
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

/** A saved state also holds the cookies of every other site that its browser had been to. */
function ownPartOf({ cookies, origins }: StorageState, isOwn: BrowserSettings['isOwn']): StorageState {
  const isOwnAddress = (address: string): boolean => URL.canParse(address) && isOwn(new URL(address));
  return {
    cookies: cookies.filter(({ domain }) => isOwnAddress(`http://${domain.replace(/^\./, '')}`)),
    origins: origins.filter(({ origin }) => isOwnAddress(origin)),
  };
}
