import { createFingerprinter } from '../../src/model/content/fingerprint.js';
import type { Doc } from '../../src/model/doc.js';
import { FACTS_VERSION } from '../../src/model/facts.js';
import { isAsset, type Link } from '../../src/model/link.js';
import type { Render } from '../../src/model/render.js';
import type { CrawlRecord, Probe, ReferrerShot, SavedCrawl, SavedLink, Visits } from '../../src/model/saved-crawl.js';
import type { Target } from '../../src/model/target.js';
import { pageUrl, urlKey } from '../../src/model/url/url.js';
import type { View } from '../../src/model/view.js';
import type { Visit } from '../../src/model/visit.js';
import { type Options, type OptionsInput, optionsSchema } from '../../src/options/schema.js';

// Literal facts for testing rules. Nothing here touches the network; URLs may be given as paths.

export const ORIGIN = 'https://site.test';

export function at(path: string, origin = ORIGIN): string {
  return new URL(path, origin).href;
}

export function options(values: OptionsInput = {}): Options {
  return optionsSchema.parse(values);
}

export function doc({ text = '', ...rest }: Partial<Doc> & { text?: string } = {}): Doc {
  const fingerprinter = createFingerprinter();
  fingerprinter.add(text);
  return { title: 'A page', alternates: [], ids: [], fingerprint: fingerprinter.finish(), ...rest };
}

/** By default, a heading and a paragraph. `chars` follows the blocks. */
export function view(rest: Partial<View> = {}): View {
  const blocks = rest.blocks ?? [
    { text: 'Opening hours', area: 'main', role: 'heading' },
    { text: 'The workshop is open on weekdays from nine to five, and on the first Saturday of a month.', area: 'main' },
  ];
  const chars = blocks.reduce((sum, { text, area }) => sum + (area === 'frame' ? 0 : text.length), 0);
  const nothingElse = { media: 0, fields: 0, codeBlocks: 0, loaders: [], holes: [], placeholders: [] };
  return { blocks, chars, hasMain: true, ...nothingElse, ...rest };
}

export function render(rest: Partial<Render> = {}): Render {
  return { ended: 'settled', view: view(), requests: [], failedAssets: [], exceptions: [], consoleErrors: [], ...rest };
}

/** An HTML page that answers 200, unless `rest` says otherwise. A failure or an error status leaves no doc. */
export function visit(path: string, rest: Partial<Visit> = {}, origin = ORIGIN): Visit {
  const url = at(path, origin);
  const { status = rest.failure || rest.stoppedBy ? null : 200 } = rest;
  return {
    url,
    status,
    ...(status === 200 && { contentType: 'text/html', doc: doc() }),
    durationMs: 10,
    ...rest,
    finalUrl: at(rest.finalUrl ?? url, origin),
    redirects: (rest.redirects ?? []).map((hop) => ({ ...hop, url: at(hop.url, origin) })),
  };
}

/** The facts of a chain of 301s through these URLs. */
export function redirected(...chain: string[]): Pick<Visit, 'redirects' | 'finalUrl'> {
  return { redirects: chain.slice(0, -1).map((url) => ({ url, status: 301 })), finalUrl: chain.at(-1) as string };
}

/** The first visit's facts, and what else the crawl knows of the URL. */
export interface Facts extends Partial<Visit> {
  /** A string is an anchor. A target that has no facts of its own is skipped as out of scope. */
  links?: (string | (Partial<Link> & { url: string }))[];
  /** `true` repeats the first visit. */
  second?: true | Partial<Visit>;
  screenshot?: string;
  /** With `action: 'skip'` there is no visit. */
  target?: Partial<Target>;
}

export interface CrawlFacts extends Partial<CrawlRecord> {
  origin?: string;
  probes?: (Partial<Visit> & Pick<Probe, 'purpose' | 'url'> & { base: string })[];
  shots?: (Pick<ReferrerShot, 'screenshot' | 'failure'> & { target: string; referrer: string })[];
}

/** A crawl in memory. Ids count from 1 in the order of `pages`, whose first is the start URL. */
export function savedCrawl(
  pages: Record<string, Facts>,
  { origin = ORIGIN, probes = [], shots = [], ...record }: CrawlFacts = {},
): SavedCrawl & { idOf(path: string): number } {
  const startUrls = record.startUrls ?? [at(Object.keys(pages)[0] ?? '/', origin)];
  const targets = new Map<string, Target>();
  const visits = new Map<number, Visits>();
  const links = new Map<number, SavedLink[]>();

  function targetOf(path: string): Target {
    const url = new URL(path, origin);
    const key = urlKey(url);
    const target = targets.get(key) ?? {
      id: targets.size + 1,
      key,
      url: pageUrl(url),
      kind: url.origin === origin ? 'page' : 'external',
      action: 'skip',
      reason: 'out-of-scope',
      depth: startUrls.includes(url.href) ? 0 : 1,
      inSitemap: false,
    };
    targets.set(key, target);
    return target;
  }
  const idOf = (path: string) => targetOf(path).id;

  for (const path of Object.keys(pages)) targetOf(path);
  for (const [path, facts] of Object.entries(pages)) {
    const saved = (facts.links ?? []).map((given): SavedLink => {
      const link = typeof given === 'string' ? { url: given } : given;
      const target = targetOf(link.url);
      if (link.kind && isAsset(link.kind) && target.kind === 'page') target.kind = 'resource';
      return { kind: 'anchor', text: '', ...link, url: at(link.url, origin), to: target.id };
    });
    if (saved.length > 0) links.set(idOf(path), saved);
  }
  for (const [path, { links: _, second, screenshot, target: known, ...first }] of Object.entries(pages)) {
    const target = targetOf(path);
    Object.assign(target, { action: target.kind === 'page' ? 'crawl' : 'check', reason: undefined }, known);
    if (target.action === 'skip') continue;
    const seen = (facts: Partial<Visit>) =>
      visit(path, target.action === 'check' ? { doc: undefined, ...facts } : facts, origin);
    const again = second && seen(second === true ? first : second);
    visits.set(target.id, { targetId: target.id, first: seen(first), second: again, screenshot });
  }

  return {
    idOf,
    record: () => ({
      startUrls,
      roots: startUrls,
      options: {},
      startedAt: '2025-01-01T00:00:00.000Z',
      durationMs: 1200,
      factsVersion: FACTS_VERSION,
      sitemapsRead: true,
      signedIn: false,
      notices: [],
      ...record,
    }),
    targets: () => targets.values(),
    visits: () => visits.values(),
    visitsOf: (id) => visits.get(id),
    links: () => [...links].map(([from, saved]) => ({ from, links: saved })),
    linksOf: (id) => links.get(id) ?? [],
    probes: () =>
      probes.map(({ purpose, url, base, ...facts }) => ({
        purpose,
        url: at(url, origin),
        baseId: idOf(base),
        visit: visit(url, facts, origin),
      })),
    referrerShots: () =>
      shots.map(({ target, referrer, ...shot }) => ({ targetId: idOf(target), referrerId: idOf(referrer), ...shot })),
  };
}
