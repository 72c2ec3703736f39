import { page } from '../../fixtures/html.js';
import type { Outcome } from '../../src/model/visit.js';
import { type OptionsInput, optionsSchema } from '../../src/options/schema.js';
import { loadAccess } from '../../src/visit/access.js';
import { createBrowserVisitor } from '../../src/visit/browser/browser-visitor.js';
import type { RequestPolicy, Visitor, VisitRequest } from '../../src/visit/visitor.js';
import { test as base } from './test.js';

export { expect } from './test.js';

const isOwn = (url: URL) => url.hostname === '127.0.0.1';
const policy: RequestPolicy = {
  refuse: async (url) => (/\/(logout|delete)$/.test(url.pathname) ? 'unsafe' : undefined),
  pace: async () => {},
};

/** A browser visitor whose own site is 127.0.0.1, and which is refused /logout and /delete. */
async function openVisitor(values: OptionsInput = {}): Promise<Visitor> {
  const options = optionsSchema.parse(values);
  const access = await loadAccess(options, { isTrusted: isOwn, startUrls: [] });
  return createBrowserVisitor({ options, access, isOwn }, policy);
}

/** A page with an empty `#out` in its content area, and a module script that can fill it with `show(html)`. */
export function scripted(script: string, body = '<div id="out"></div>'): string {
  const show = 'const show = (html) => { document.querySelector("#out").innerHTML = html; };';
  return page(`${body}<script type="module">${show}\n${script}</script>`);
}

export function pathsOf({ links }: Outcome, kind = 'anchor'): string[] {
  return links.filter((link) => link.kind === kind).map(({ url }) => new URL(url).pathname);
}

type Visit = (url: string, how?: Omit<VisitRequest, 'url'>) => Promise<Outcome>;

export const test = base.extend<{ visitorWith(values: OptionsInput): Promise<Visitor> }, { visit: Visit }>({
  visit: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern
    async ({}, use) => {
      const visitor = await openVisitor({ timeout: 30 });
      await use((url, how) => visitor.visit({ url, ...how }));
      await visitor.close();
    },
    { scope: 'worker' },
  ],
  // biome-ignore lint/correctness/noEmptyPattern: as above
  visitorWith: async ({}, use) => {
    const visitors: Visitor[] = [];
    await use(async (values) => {
      visitors.push(await openVisitor(values));
      return visitors.at(-1) as Visitor;
    });
    await Promise.all(visitors.map((visitor) => visitor.close()));
  },
});
