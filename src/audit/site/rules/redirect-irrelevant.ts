import { withoutLanguage } from '../../../model/url/language.js';
import { isTrackingParameter, routePath } from '../../../model/url/url.js';
import type { CrawledSite, SiteRule } from '../crawled-site.js';
import type { Answered } from '../entries.js';
import { evidenceOf } from '../links/link-status.js';
import { ownMoves, parametersOf } from '../links/redirects.js';

const HOME_NAME = /\/(index|default|home|homepage|start|main|welcome)(\.\w+)?\/?$/i;
/** The whole path, since /guides/not-found may well be an article. */
const ERROR_PATH = /^(\/errors?)?\/(40[34]|410|50[03]|errors?|oops|(page[-_]?)?not[-_]?found)(\.\w+)?\/?$/i;
/** These do their work and then send the visitor home. */
const SWITCH_PATH = /\/((set|switch|change)[-_]?)?(lang|language|locale|currency|theme|region)(\/|$)/i;

export const redirectIrrelevant: SiteRule<'redirect-irrelevant'> = {
  id: 'redirect-irrelevant',
  severity: 'warning',
  help: 'A deep link redirects to the home page or to an error page.',
  *check(site) {
    const homes = homePaths(site);
    for (const entry of ownMoves(site)) {
      const destination = wrongDestination(site, entry, homes);
      if (!destination) continue;
      yield {
        targetId: entry.id,
        message: `${site.nameOf(entry.url)} redirects to ${destination}, ${site.nameOf(entry.answer.finalUrl)}.`,
        cause: `Deep links redirect to ${destination}`,
        evidence: evidenceOf(entry.answer),
      };
    }
  },
};

function wrongDestination(site: CrawledSite, entry: Answered, homes: Set<string>): string | undefined {
  const [from, to] = [new URL(entry.url), new URL(entry.answer.finalUrl)];
  // The front page of blog.example.com is a fitting end for /blog.
  if (from.host.replace(/^www\./, '') !== to.host.replace(/^www\./, '')) return undefined;
  if (ERROR_PATH.test(pathOf(to))) return ERROR_PATH.test(pathOf(from)) ? undefined : 'an error page';

  const isHome = (url: URL) => homes.has(bare(url));
  const picksContent = parametersOf(to).some(([name]) => !isTrackingParameter(name));
  const isDeep = !isHome(from) && !site.starts.has(entry) && !SWITCH_PATH.test(pathOf(from));
  return isDeep && isHome(to) && !picksContent ? 'the home page' : undefined;
}

/** The root, and where it redirects to. */
function homePaths(site: CrawledSite): Set<string> {
  const roots = site.answered.filter(({ url, answer }) => answer.redirects.length > 0 && bare(new URL(url)) === '');
  const moved = roots
    .filter(({ url }) => site.isCrawledOrigin(url))
    .map(({ answer }) => bare(new URL(answer.finalUrl)));
  return new Set(['', ...moved]);
}

function pathOf(url: URL): string {
  return withoutLanguage(routePath(url));
}

function bare(url: URL): string {
  return pathOf(url).replace(HOME_NAME, '').replace(/\/$/, '');
}
