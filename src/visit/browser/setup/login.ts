import { access as canRead } from 'node:fs/promises';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import type { BrowserContext, Page, Request } from 'playwright';
import { InputError, messageOf, RunError } from '../../../errors.js';
import { domainOf } from '../../../model/url/party.js';
import { TIMED_OUT, within } from '../../deadline.js';
import type { StorageState } from '../../storage-state.js';
import { type BrowserSettings, createProfile } from '../tabs/profile.js';
import { findBrowser } from './find.js';

type Login = (page: Page) => unknown;

/** Several pages, and perhaps a code that has to be fetched from somewhere. */
const MIN_LOGIN_MS = 120_000;
/** A module may end with its last click, while the answer that signs in is still on its way. */
const QUIET = { forMs: 300, maxWaitMs: 5000, pollMs: 50 };
const EXAMPLE = 'export default async (page) => { … }';

/** Returns what runs the user's module in a browser of its own, and makes its result the crawl's session. */
export async function loadLogin(
  file: string,
  settings: BrowserSettings,
  startUrl: URL,
  signal?: AbortSignal,
): Promise<() => Promise<void>> {
  const login = await importLogin(file);
  const { options, access } = settings;
  return async () => {
    // An identity provider is another site, and a form may wait for a script that the crawl does without.
    const profile = await createProfile({ ...settings, options: { ...options, external: 'check' } });
    const { browser } = await profile.launch(await findBrowser(options.browser));
    const close = (): Promise<void> => browser.close().catch(() => {});
    signal?.addEventListener('abort', close);
    try {
      signal?.throwIfAborted();
      const given = profile.contextOptions(browser, domainOf(startUrl.hostname));
      const context = await browser.newContext({ ...given, storageState: access.storageState, baseURL: startUrl.href });
      await profile.equip(context);
      await context.addCookies(access.session.headerCookiesFor(startUrl));
      context.setDefaultTimeout(options.timeout * 1000);
      const limitMs = Math.max(MIN_LOGIN_MS, options.timeout * 1000);
      const state = await within(limitMs, run(login, context)).catch((error) => {
        signal?.throwIfAborted();
        throw new RunError(`--login ${file} failed: ${access.secrets.mask(summaryOf(error))}`);
      });
      if (state === TIMED_OUT) throw new RunError(`--login ${file} did not finish within ${limitMs / 1000} s.`);
      if (state.cookies.length + state.origins.length === 0) {
        throw new RunError(
          `--login ${file} left no cookie and stored nothing, so it did not sign in. Check its steps and credentials.`,
        );
      }
      access.session.signIn(state);
    } finally {
      signal?.removeEventListener('abort', close);
      await close();
      profile.close();
    }
  };
}

async function importLogin(file: string): Promise<Login> {
  await canRead(file).catch(() => {
    throw new InputError(`--login: cannot read ${file}. It must be a module with "${EXAMPLE}".`);
  });
  const module = await import(pathToFileURL(resolve(file)).href).catch((error) => {
    const hint = /\.mjs$/.test(file) ? '' : ' An ES module is safest named .mjs.';
    throw new InputError(`--login: cannot load ${file}: ${summaryOf(error).replace(/\.$/, '')}.${hint}`);
  });
  // A module that was compiled to CommonJS has its default one level down.
  const login: unknown = module.default?.default ?? module.default;
  if (typeof login !== 'function') throw new InputError(`--login: ${file} must have "${EXAMPLE}".`);
  return login as Login;
}

async function run(login: Login, context: BrowserContext): Promise<StorageState> {
  const open = new Set<Request>();
  let activeAt = 0;
  const noteEnd = (request: Request): void => {
    open.delete(request);
    activeAt = performance.now();
  };
  context
    .on('request', (request) => open.add(request))
    .on('requestfinished', noteEnd)
    .on('requestfailed', noteEnd);
  await login(await context.newPage());
  activeAt = performance.now();
  const endsAt = activeAt + QUIET.maxWaitMs;
  const isBusy = (): boolean => open.size > 0 || performance.now() - activeAt < QUIET.forMs;
  while (isBusy() && performance.now() < endsAt) await sleep(QUIET.pollMs);
  return stateOf(context);
}

/** Playwright's state, and the session storage that it leaves out. */
async function stateOf(context: BrowserContext): Promise<StorageState> {
  const state = (await context.storageState({ indexedDB: true })) as StorageState;
  for (const frame of context.pages().flatMap((page) => page.frames())) {
    if (!frame.url().startsWith('http')) continue;
    const items = await frame.evaluate(() => Object.entries<string>(sessionStorage)).catch(() => []);
    if (items.length === 0) continue;
    const { origin } = new URL(frame.url());
    const stored = state.origins.find((each) => each.origin === origin) ?? { origin, localStorage: [] };
    if (!state.origins.includes(stored)) state.origins.push(stored);
    stored.sessionStorage = items.map(([name, value]) => ({ name, value }));
  }
  return state;
}

/** Playwright's call log repeats what was typed, so only what it waited for is kept of it. */
function summaryOf(error: unknown): string {
  const message = messageOf(error);
  const awaited = /waiting for (?:locator|getBy\w+)\(.*\)/.exec(message)?.[0];
  return (message.split('\n', 1)[0] as string) + (awaited ? ` It was ${awaited}.` : '');
}
