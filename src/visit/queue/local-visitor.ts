import type { Visit } from '../../model/visit.js';
import { HttpClient } from '../http/client.js';
import { createHttpVisitor } from '../http/http-visitor.js';
import type { RequestPolicy, Visitor } from '../visitor.js';
import type { Terms } from './terms.js';

interface Machine {
  browser?: string;
  notice(text: string): void;
}

/** The visitor that the crawl would use if it ran on this machine. */
export async function openLocalVisitor(terms: Terms, policy: RequestPolicy, machine: Machine): Promise<Visitor> {
  const { options, access, isOwn, login } = terms;
  if (!login) return openVisitor(terms, policy, machine);
  const { signIn } = await import('../session/sign-in.js');
  const { browser, notice } = machine;
  const load = async (url: string): Promise<Visit> => (await visitor.visit({ url })).visit;
  const keeper = await signIn({ ...login, options: { ...options, browser }, access, isOwn, notice, load });
  const visitor = await openVisitor(terms, policy, machine);
  return { visit: (request) => keeper.around(() => visitor.visit(request)), close: () => visitor.close() };
}

async function openVisitor(terms: Terms, policy: RequestPolicy, { browser, notice }: Machine): Promise<Visitor> {
  const { options, access, isOwn } = terms;
  if (options.render) {
    const { createBrowserVisitor } = await import('../browser/browser-visitor.js');
    return createBrowserVisitor({ options: { ...options, browser }, access, isOwn, notice }, policy);
  }
  const { timeout, userAgent, insecure, locale } = options;
  const client = new HttpClient({ access, timeoutMs: timeout * 1000, userAgent, insecure, locale });
  const visitor = createHttpVisitor(client, policy);
  return {
    visit: (request) => visitor.visit(request),
    async close() {
      await Promise.all([visitor.close(), client.close()]);
    },
  };
}
