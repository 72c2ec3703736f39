import type { Connection } from '../crawl/connect.js';
import type { Options } from '../options/schema.js';
import { createHttpVisitor } from '../visit/http/http-visitor.js';
import type { Visitor } from '../visit/visitor.js';
import type { RunHooks } from './hooks.js';

/** The kind of visitor that the options ask for. Playwright is loaded only if it is needed. */
export async function createVisitor(options: Options, connection: Connection, hooks: RunHooks): Promise<Visitor> {
  const { access, site, client, gate } = connection;
  if (!options.render) return createHttpVisitor(client, gate);
  const notice = onceEach((text) => hooks.onNotice?.(text));
  const { createBrowserVisitor } = await import('../visit/browser/browser-visitor.js');
  return createBrowserVisitor({ options, access, isOwn: (url: URL) => site.isFirstParty(url), notice }, gate);
}

/** A browser that is replaced would say the same again. */
function onceEach(tell: (text: string) => void): (text: string) => void {
  const told = new Set<string>();
  return (text) => {
    if (!told.has(text)) tell(text);
    told.add(text);
  };
}
