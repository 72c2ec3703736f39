import { MAX_BARE_FORMS } from '../../../../model/content/markup.js';
import { saysNoindex } from '../../../../model/content/noindex.js';
import type { Doc } from '../../../../model/doc.js';
import { MAX_IDS_PER_PAGE } from '../../../../model/limits.js';
import type { Link } from '../../../../model/link.js';
import type { Render } from '../../../../model/render.js';
import type { Reading } from '../../protocol.js';
import { joinLinks } from '../../reading/link-lists.js';
import { linklessNavigation } from '../act/linkless.js';
import { passedLinks } from '../act/scrolling.js';
import { Set } from '../natives.js';
import { route } from '../watch/activity.js';
import { holdsServiceWorker, popUps, serviceWorker } from '../watch/containment.js';
import { departure } from '../watch/departures.js';
import { consoleErrors, digests, loggedErrors, rejectedAssets, thrownObjects } from '../watch/errors.js';
import { refetchLoop } from '../watch/refetch-loop.js';
import { overflow } from '../watch/requests.js';
import { routeLoop } from '../watch/route-loop.js';
import { wasFastForwarded } from '../watch/timers.js';
import { readRequests } from './drawings.js';
import { readBlockingAssets, readScripts, readViolations } from './held-back.js';
import { collectLinks, LINKING, linkLimit, resolve } from './links.js';
import { tidy } from './text.js';
import { allRoots, queryAll } from './tree.js';
import { readUsability } from './usability/index.js';
import type { Seen } from './view.js';
import { readWays } from './ways.js';

const SHARED_IMAGE = 'meta:is([property="og:image" i], [name="og:image" i], [property="og:image:url" i])';

/** A brief reading, as after each step of --click, leaves out the costly facts that only a load is judged by. */
export function readPage({ view, runs, fingerprint }: Seen, ended: Render['ended'], { isBrief = false } = {}): Reading {
  const roots = allRoots();
  const links = joinLinks(collectLinks([...queryAll(LINKING, roots), ...passedLinks]), unwrittenLinks());
  const ids = isBrief ? [] : [...new Set(queryAll('[id], a[name]', roots).flatMap(namesOfTarget))];
  const truncated: Doc['truncated'] = [];
  if (linkLimit.isReached) truncated.push('links');
  if (ids.length > MAX_IDS_PER_PAGE) truncated.push('ids');
  if (overflow.requests) truncated.push('requests');
  const doc: Doc = {
    ...readHead(),
    hasPasswordField: runs.some(({ element }) => element.matches('input[type="password" i]')) || undefined,
    bareForms: bareForms(),
    ids: ids.slice(0, MAX_IDS_PER_PAGE),
    fingerprint,
    ...(!isBrief && { linkless: linklessNavigation(roots), ...readWays(links) }),
    truncated: truncated.length > 0 ? truncated : undefined,
  };
  return {
    url: location.href,
    ended,
    hastened: wasFastForwarded() || holdsServiceWorker(),
    hasServiceWorker: serviceWorker.admitted,
    doc,
    links,
    view: isBrief ? view : { ...view, ...readUsability(runs) },
    requests: readRequests(runs),
    loggedErrors: [...loggedErrors.values()],
    thrownObjects: [...thrownObjects].map(([message, type]) => ({ type, message })),
    digests: [...digests].map(([message, digest]) => ({ message, digest })),
    consoleErrors: [...consoleErrors.keys()],
    consoleTimesMs: [...consoleErrors.values()].map(Math.round),
    violations: readViolations(),
    scripts: readScripts(roots),
    blockingAssets: readBlockingAssets(),
    routeLoop: routeLoop(),
    refetchLoop: refetchLoop(),
    workerScope: serviceWorker.scope,
    timeOrigin: performance.timeOrigin,
    rejectedAssets: [...rejectedAssets],
  };
}

function readHead(): Pick<Doc, 'title' | 'lang' | 'canonical' | 'alternates' | 'image' | 'noindex'> {
  const all = <Tag extends Element>(selector: string): Tag[] => [...document.querySelectorAll<Tag>(selector)];
  const image = all<HTMLMetaElement>(SHARED_IMAGE)[0]?.content;
  const robots = all<HTMLMetaElement>('meta[name="robots" i]');
  return {
    title: tidy(all('head title')[0]?.textContent) || null,
    lang: tidy(document.documentElement?.getAttribute('lang')) || undefined,
    canonical: all<HTMLLinkElement>('link[rel~="canonical" i][href]')[0]?.href,
    alternates: all<HTMLLinkElement>('link[rel~="alternate" i][hreflang][href]').map(({ hreflang, href }) => ({
      lang: hreflang,
      url: href,
    })),
    image: (image && resolve(image, document)) || undefined,
    noindex: robots.some(({ content }) => saysNoindex(content)) || undefined,
  };
}

function bareForms(): string[] | undefined {
  const forms = [...document.querySelectorAll('form[action]:is(:not([method]), [method="get" i]):not(:has([name]))')];
  const actions = forms.slice(0, MAX_BARE_FORMS).map((form) => resolve(form.getAttribute('action') ?? '', document));
  return actions.length > 0 ? actions : undefined;
}

function namesOfTarget(element: Element): string[] {
  const names = [element.getAttribute('id'), element.localName === 'a' ? element.getAttribute('name') : null];
  return names.filter((name): name is string => Boolean(name));
}

/** What the page refers to by script or style sheet, and not in its markup. */
function unwrittenLinks(): Link[] {
  const linkTo = (href: string, kind: Link['kind']): Link => ({ url: resolve(href, document), href, kind, text: '' });
  const resources = (performance.getEntriesByType('resource') as PerformanceResourceTiming[]).filter(
    ({ startTime }) => startTime >= route.startedAt,
  );
  return [
    ...[...popUps].map((href) => linkTo(href, 'click')),
    ...[...departure.putOff].map((href) => linkTo(href, 'refresh')),
    ...resources.filter((entry) => entry.initiatorType === 'css').map(({ name }) => linkTo(name, kindOfFile(name))),
  ].filter(({ url }) => /^https?:/.test(url));
}

function kindOfFile(url: string): Link['kind'] {
  if (/\.(woff2?|[ot]tf|eot)([?#]|$)/i.test(url)) return 'font';
  return /\.css([?#]|$)|\/css2?\?/i.test(url) ? 'style' : 'image';
}
