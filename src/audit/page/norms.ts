import { contentOf, layoutKeyOf } from '../../model/content.js';
import { firstPartyTest } from '../../model/party.js';
import type { SavedCrawl } from '../../model/saved-crawl.js';
import { hasFailed, type Render, type Visit } from '../../model/visit.js';
import { endpointOf } from './endpoints.js';
import { learnNotFound, type NotFoundNorms } from './not-found.js';
import { isDiagnostic, saysFailure, saysNotFound } from './phrases.js';

/** What the other pages of a site teach about any one of them. */
export interface Norms extends NotFoundNorms {
  isOwn(url: string): boolean;
  signedIn: boolean;
  /** For each endpoint that answered on some page: whether a page drew content from its answer. */
  draws: ReadonlyMap<string, boolean>;
  /** Endpoints that fail, and errors that are logged, on most pages that have plenty of content all the same. */
  background: ReadonlySet<string>;
}

/** For judging a visit before the rest of the site is known. */
export const NO_NORMS: Norms = {
  roots: new Set(),
  isOwn: () => false,
  signedIn: false,
  layout: new Set(),
  draws: new Map(),
  background: new Set(),
  notFound: [],
};

const MIN_PAGES = 3;
const SEARCH_BOX = /search|query|suche|newsletter|e-?mail|lang|theme| [qs]$/i;
const MOST = 0.6;
const AMPLE_CHARS = 200;
/** What most pages repeat turns up long before this many different texts have been counted. */
const MAX_COUNTED_TEXTS = 100_000;

export function learnNorms(crawl: SavedCrawl): Norms {
  const texts = new Tally();
  const noise = new Tally();
  const draws = new Map<string, boolean>();
  const fields = new Set<string>();
  const contents = new Set<number | undefined>();
  for (const { first } of crawl.visits()) {
    const { render } = first;
    if (!render) continue;
    for (const request of render.requests) {
      if (request.outcome !== 'ok' || !request.url.startsWith('http')) continue;
      const endpoint = endpointOf(request, first.finalUrl);
      draws.set(endpoint, draws.get(endpoint) === true || request.drew !== undefined);
    }
    // Copies of one page would pass all of its text off as the layout.
    if (contents.has(first.doc?.fingerprint.hash)) continue;
    contents.add(first.doc?.fingerprint.hash);
    for (const { kind, name } of render.view.objects ?? []) if (kind === 'field') fields.add(name);
    texts.add(layoutCandidates(render));
    if (contentOf(render.view).chars >= AMPLE_CHARS) noise.add(troublesOf(first, render));
  }
  const { roots: rootUrls, signedIn } = crawl.record();
  const roots = new Set(rootUrls);
  // A fault that hits most pages does not become part of the layout.
  const layout = new Set(texts.onMostPages().filter((key) => !isComplaint(key.slice(key.indexOf(' ') + 1))));
  // A form that every page has is what the site is for, unless it is a search box.
  for (const key of fields) if (!SEARCH_BOX.test(key)) layout.delete(key);
  return {
    roots,
    isOwn: firstPartyTest(rootUrls),
    signedIn,
    layout,
    draws,
    background: new Set(noise.onMostPages()),
    notFound: learnNotFound(crawl, roots, layout),
  };
}

function isComplaint(text: string): boolean {
  return saysFailure(text) || saysNotFound(text) || isDiagnostic(text);
}

function layoutCandidates({ view }: Render): string[] {
  const blocks = view.blocks.filter(({ role, alarm }) => !alarm && role !== 'loader');
  return [...blocks.flatMap((block) => layoutKeyOf(block) ?? []), ...(view.objects ?? []).map(({ name }) => name)];
}

function troublesOf({ finalUrl }: Visit, { requests, consoleErrors, exceptions }: Render): string[] {
  const endpoints = requests.filter(hasFailed).map((request) => endpointOf(request, finalUrl));
  return [...endpoints, ...consoleErrors, ...exceptions.map(({ message }) => message)];
}

class Tally {
  private pages = 0;
  private readonly counts = new Map<string, number>();

  add(ofOnePage: string[]): void {
    this.pages++;
    for (const text of new Set(ofOnePage)) {
      const count = this.counts.get(text) ?? 0;
      if (count > 0 || this.counts.size < MAX_COUNTED_TEXTS) this.counts.set(text, count + 1);
    }
  }

  onMostPages(): string[] {
    const least = Math.max(MIN_PAGES, this.pages * MOST);
    return [...this.counts].filter(([, count]) => count >= least).map(([text]) => text);
  }
}
