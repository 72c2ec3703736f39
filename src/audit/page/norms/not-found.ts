import { type Content, contentOf } from '../../../model/content/content.js';
import { type DataRequest, hasFailed } from '../../../model/data-request.js';
import type { Render } from '../../../model/render.js';
import { endpointOf } from '../../../model/requests/endpoint.js';
import type { SavedCrawl } from '../../../model/saved-crawl.js';
import { withoutLanguage } from '../../../model/url/language.js';
import { isUnder } from '../../../model/url/patterns.js';
import { routePath, segmentsOf } from '../../../model/url/url.js';
import { type Block, LAYOUT } from '../../../model/view.js';
import type { Visit } from '../../../model/visit.js';
import { MAX_NOT_FOUND_CHARS, sectionOf } from '../follow-ups/probes.js';
import { looksAlike, namesAddress } from '../measure/likeness.js';
import { saysNotFound, saysSignIn } from '../measure/phrases.js';

/** How the site answered one made-up address. */
export interface NotFoundSample {
  url: string;
  visit: Visit;
  showsHome: boolean;
}

/** What a page is compared with. */
export interface NotFoundNorms {
  roots: ReadonlySet<string>;
  /** The keys of the texts, pictures and fields that most pages repeat. */
  layout: ReadonlySet<string>;
  notFound: NotFoundSample[];
}

/** More than a search box with a choice of where to look. */
const FORM_FIELDS = 3;
/** A title, an apology, a search box and a few ways out. */
const NOTICE_BLOCKS = 8;
const MAX_TITLE_CHARS = 30;
const HOME_NAME = /^\/((index|default|home|homepage|start|main)(\.\w+)?\/?)?$/i;
const SEARCH = /\/(search|find|suche|recherche|buscar)(\.\w+)?([/?]|$)|[?&](q|s|query|search)=/i;

/** Where "nothing matches" is an answer like any other. */
export function isSearch(url: string): boolean {
  return SEARCH.test(url);
}

/** The probes that show a page, and that tell it apart from at least one real page beside it. */
export function learnNotFound(
  crawl: SavedCrawl,
  roots: ReadonlySet<string>,
  layout: ReadonlySet<string>,
): NotFoundSample[] {
  const samples = crawl
    .probes()
    .filter(({ purpose, visit }) => purpose === 'not-found' && visit.render && !isSignInPage(visit))
    .map(({ url, visit }) => ({ url, visit, showsHome: false }));
  if (samples.length === 0) return [];
  const sections = new Map(samples.map((sample) => [sample, sectionOf(sample.url)]));
  const distinctive = new Set<NotFoundSample>();
  for (const { first } of crawl.visits()) {
    if (!first.render) continue;
    const isHome = [first.url, first.finalUrl].some((url) => roots.has(url));
    const section = sectionOf(first.finalUrl);
    for (const [sample, itsSection] of sections) {
      const isBeside = section === itsSection || (isHome && isTopLevel(sample, first));
      if (!isHome && (!isBeside || distinctive.has(sample))) continue;
      if (looksAlike(first, sample.visit, layout)) sample.showsHome ||= isHome;
      // A route that draws the same for every id shows no sign of knowing which ids exist.
      else if (isBeside) distinctive.add(sample);
    }
  }
  return samples.filter((sample) => sample.showsHome || distinctive.has(sample));
}

function isTopLevel({ url }: NotFoundSample, home: Visit): boolean {
  const depthOf = (address: string): number => segmentsOf(routePath(new URL(address))).length;
  return depthOf(url) <= depthOf(home.finalUrl) + 1;
}

/** The made-up address that this page cannot be told from. */
export function lookAlikeOf(visit: Visit, content: Content, norms: NotFoundNorms): NotFoundSample | undefined {
  if (content.isEmpty || content.loader) return undefined;
  const path = routePath(new URL(visit.url));
  if (norms.roots.has(visit.url) || HOME_NAME.test(withoutLanguage(path)) || isSearch(visit.url)) return undefined;
  return norms.notFound.find(
    (sample) =>
      looksAlike(visit, sample.visit, norms.layout) &&
      (sample.showsHome ? visit.doc?.title === sample.visit.doc?.title : !isWorkingPage(visit, content, sample)) &&
      !addsToRealPage(visit, sample) &&
      !isFallbackOf(sample, visit, norms.layout) &&
      !isVariantOf(sample, visit) &&
      !foundItsRecord(visit, sample),
  );
}

/**
 * An unknown address may show the home page, and an unknown fragment its document. A route such as `#/signup` shows that
 * too, but with a dialog or a panel of its own.
 */
function addsToRealPage(visit: Visit, { visit: probe, showsHome }: NotFoundSample): boolean {
  const isFragment = visit.url.includes('#');
  if (!showsHome && !isFragment) return false;
  const isTitle = ({ overlay, role }: Block): boolean =>
    overlay === 'dialog' || (isFragment && !overlay && role === 'heading');
  const titlesOf = ({ render }: Visit): string[] => render?.view.blocks.filter(isTitle).map(({ text }) => text) ?? [];
  const [own, usual] = [titlesOf(visit), titlesOf(probe)];
  const added = own.filter((text) => !usual.includes(text));
  return added.length > 0 && usual.every((text) => own.includes(text)) && !added.some(saysNotFound);
}

/** A form keeps its record in its fields, and a list may rightly be empty. Either looks the same for any address. */
function isWorkingPage(
  { render }: Visit,
  { blocks, fields, chars }: Content,
  { visit: probe }: NotFoundSample,
): boolean {
  // What is missing at any address says nothing of this one.
  const isOfAddress = ({ url }: DataRequest): boolean => !probe.render?.requests.some((other) => other.url === url);
  const isRefused =
    render?.requests.some((one) => one.status === 404 && isOfAddress(one)) ||
    blocks.some(({ text }) => saysNotFound(text));
  const hasControls = fields > 0 && blocks.length > NOTICE_BLOCKS;
  const hasData = chars > MAX_NOT_FOUND_CHARS || blocks.some(({ role }) => role === 'cell');
  return !isRefused && (fields >= FORM_FIELDS || hasControls || hasData);
}

/** Unknown addresses often fall back to a real page: the section's index, or the first of its pages. */
function isFallbackOf({ url, visit: probe }: NotFoundSample, visit: Visit, layout: ReadonlySet<string>): boolean {
  const address = visit.url.replace(/\/index\.\w+(?=\?|$)/, '/');
  const path = routePath(new URL(address));
  if (isUnder(routePath(new URL(url)), path) && sectionOf(url) !== sectionOf(visit.url)) return true;
  // The site sent the made-up address on to a real page, and this one stayed where it was.
  if (sectionOf(probe.finalUrl) !== sectionOf(url) && visit.redirects.length === 0) return true;
  if ([probe.finalUrl, probe.doc?.canonical].includes(visit.url)) return true;
  // The made-up address shows this page's title.
  const { blocks, overlay } = contentOf((probe.render as Render).view, layout);
  const isTitle = ({ text, role }: Block): boolean => role === 'heading' || (!role && text.length <= MAX_TITLE_CHARS);
  return [...blocks, ...overlay].some(
    (block) => isTitle(block) && !saysNotFound(block.text) && namesAddress(block.text, address),
  );
}

/** A query asks a real page for less, and may get nothing. Only a made-up value for the same question compares. */
function isVariantOf({ url, showsHome, visit: probe }: NotFoundSample, visit: Visit): boolean {
  if (!visit.url.includes('?')) return false;
  if (!showsHome) return sectionOf(url) !== sectionOf(visit.url);
  return [url, probe.finalUrl].some((one) => routePath(new URL(one)) === routePath(new URL(visit.url)));
}

/** An empty record may be drawn just like a missing one, but the API has told them apart. */
function foundItsRecord({ render, finalUrl }: Visit, { visit: probe }: NotFoundSample): boolean {
  const missing = probe.render?.requests.filter(hasFailed).map((request) => endpointOf(request, probe.finalUrl));
  return render?.requests.some((one) => one.outcome === 'ok' && missing?.includes(endpointOf(one, finalUrl))) === true;
}

function isSignInPage({ doc, render }: Visit): boolean {
  const headings = render?.view.blocks.filter(({ role, area }) => role === 'heading' && area !== LAYOUT);
  return doc?.hasPasswordField ?? saysSignIn(headings?.[0]?.text ?? '');
}
