import { concurrencyFor } from '../crawl/concurrency.js';
import { pageUrl } from '../model/url/url.js';
import type { Options } from '../options/schema.js';
import { createHttpVisitor } from '../visit/http/http-visitor.js';
import type { Visitor } from '../visit/visitor.js';
import type { Connection } from './connect.js';
import type { RunHooks } from './hooks.js';

/** Opened while the start page loads, and wasted on a site that turns out to have one page. */
const MAX_EARLY_TABS = 4;

/** Signs in if the options say so, and opens the kind of visitor that they ask for. */
export async function createVisitor(options: Options, connection: Connection, hooks: RunHooks): Promise<Visitor> {
  const { access, origins, policy, startUrls } = connection;
  if (options.login !== undefined) {
    const { signIn } = await import('../visit/session/sign-in.js');
    policy.keeper ??= await signIn({
      file: options.login,
      options,
      access,
      startUrl: new URL(pageUrl(startUrls[0] as URL)),
      signal: policy.signal,
      isOwn: (url) => origins.isFirstParty(url),
      load: async (url) => (await visitor.visit({ url, presses: [] })).visit,
      notice: onceEach((text) => hooks.onNotice?.(text)),
    });
  }
  const visitor = await openVisitor(options, connection, hooks);
  return visitor;
}

/** Playwright and BullMQ are loaded only if they are needed. */
async function openVisitor(options: Options, connection: Connection, hooks: RunHooks): Promise<Visitor> {
  const { access, origins, client, policy } = connection;
  if (options.redis !== undefined) {
    const { QueueVisitor } = await import('../visit/queue/queue-visitor.js');
    return QueueVisitor.open(options.redis, { ...connection, options, note: (text) => hooks.onNotice?.(text) });
  }
  if (!options.render) return createHttpVisitor(client, policy);
  const notice = onceEach((text) => hooks.onNotice?.(text));
  const { createBrowserVisitor } = await import('../visit/browser/browser-visitor.js');
  const tabs = options.maxDepth === 0 ? 1 : Math.min(options.maxPages, concurrencyFor(options, [])(), MAX_EARLY_TABS);
  const isOwn = (url: URL): boolean => origins.isFirstParty(url);
  return createBrowserVisitor({ options, access, isOwn, notice, spareTabs: tabs - 1 }, policy);
}

/** A browser that is replaced would say the same again. */
export function onceEach(tell: (text: string) => void): (text: string) => void {
  const told = new Set<string>();
  return (text) => {
    if (!told.has(text)) tell(text);
    told.add(text);
  };
}
