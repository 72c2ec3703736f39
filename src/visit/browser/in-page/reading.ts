import { MAX_IDS_PER_PAGE, MAX_LINKS_PER_PAGE } from '../../../model/limits.js';
import { type DataRequest, type Doc, type Drawing, hasFailed, type Link, type Render } from '../../../model/visit.js';
import type { Reading } from '../protocol.js';
import { holdsServiceWorker, popUps, serviceWorker } from './containment.js';
import { consoleErrors, rejectedAssets } from './errors.js';
import { collectLinks, LINKING, resolve } from './links.js';
import { Map, Set } from './natives.js';
import { overflow, tracked } from './requests.js';
import { tidy } from './text.js';
import { wasHastened } from './timers.js';
import { allRoots, queryAll } from './tree.js';
import type { Seen } from './view.js';
import type { Run } from './walk.js';

export function readPage({ view, runs, fingerprint }: Seen, ended: Render['ended']): Reading {
  const roots = allRoots();
  const links = [...collectLinks(queryAll(LINKING, roots)), ...popUpLinks()];
  const ids = [...new Set(queryAll('[id], a[name]', roots).flatMap(namesOfTarget))];
  const truncated: Doc['truncated'] = [];
  if (links.length > MAX_LINKS_PER_PAGE) truncated.push('links');
  if (ids.length > MAX_IDS_PER_PAGE) truncated.push('ids');
  if (overflow.requests) truncated.push('requests');
  const doc: Doc = {
    ...readHead(),
    hasPasswordField: runs.some(({ element }) => element.matches('input[type="password" i]')) || undefined,
    ids: ids.slice(0, MAX_IDS_PER_PAGE),
    fingerprint,
    truncated: truncated.length > 0 ? truncated : undefined,
  };
  return {
    url: location.href,
    ended,
    hastened: wasHastened() || holdsServiceWorker(),
    hasServiceWorker: serviceWorker.admitted,
    doc,
    links: links.slice(0, MAX_LINKS_PER_PAGE),
    view,
    requests: readRequests(runs),
    consoleErrors: [...consoleErrors],
    rejectedAssets: [...rejectedAssets],
  };
}

function readHead(): Pick<Doc, 'title' | 'lang' | 'canonical' | 'alternates' | 'noindex'> {
  const all = <Tag extends Element>(selector: string): Tag[] => [...document.querySelectorAll<Tag>(selector)];
  const robots = all<HTMLMetaElement>('meta[name="robots" i]');
  return {
    title: tidy(all('head title')[0]?.textContent) || null,
    lang: tidy(document.documentElement?.getAttribute('lang')) || undefined,
    canonical: all<HTMLLinkElement>('link[rel~="canonical" i][href]')[0]?.href,
    alternates: all<HTMLLinkElement>('link[rel~="alternate" i][hreflang][href]').map(({ hreflang, href }) => ({
      lang: hreflang,
      url: href,
    })),
    noindex: robots.some(({ content }) => /\b(noindex|none)\b/i.test(content)) || undefined,
  };
}

function namesOfTarget(element: Element): string[] {
  const names = [element.getAttribute('id'), element.localName === 'a' ? element.getAttribute('name') : null];
  return names.filter((name): name is string => Boolean(name));
}

function popUpLinks(): Link[] {
  return [...popUps]
    .map((href): Link => ({ url: resolve(href, document), href, kind: 'click', text: '' }))
    .filter(({ url }) => /^https?:/.test(url));
}

/** Credits each thing on the screen to the last answer that came before it was drawn. */
function readRequests(runs: Run[]): DataRequest[] {
  const drawn = runs.filter(({ area, role, moment }) => moment > 0 && area !== 'frame' && role !== 'loader');
  const answered = tracked.flatMap(({ moment }) => moment ?? []).sort((a, b) => a - b);
  const nextAnswer = new Map(answered.map((moment, index) => [moment, answered[index + 1]]));
  return tracked.map(({ request, moment }) => {
    if (moment === undefined) return request;
    const later = drawn.filter((run) => run.moment >= moment);
    const until = nextAnswer.get(moment) ?? Number.POSITIVE_INFINITY;
    const drew = drawingOf(later.filter((run) => run.moment < until));
    return { ...request, drew, drewLater: hasFailed(request) ? drawingOf(later) : undefined };
  });
}

function drawingOf(runs: Run[]): Drawing | undefined {
  if (runs.length === 0) return undefined;
  const text = tidy(
    runs
      .slice(0, 4)
      .map((run) => run.text)
      .join(' '),
    200,
  );
  return { chars: runs.reduce((sum, { chars }) => sum + chars, 0), parts: runs.length, text };
}
