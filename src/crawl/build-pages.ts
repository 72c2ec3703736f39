import type { Build } from '../model/build.js';
import { decoded } from '../model/url/url.js';
import type { Store } from '../store/store.js';
import { plural } from '../text/plural.js';
import type { Frontier } from './frontier/frontier.js';

const MAX_NAMED = 3;

/** The build's HTML files that the crawl has not met under any of their addresses, each by its shortest. */
export function unlinkedPages({ pages }: Build, frontier: Frontier): URL[] {
  const isKnown = (url: string) => frontier.knows(new URL(url));
  return pages.flatMap((file) => {
    const bare = file.replace(/(\/index)?\.html?$/i, '');
    const isIndex = /\/index\.html?$/i.test(file);
    return [file, bare, `${bare}/`].some(isKnown) ? [] : new URL(isIndex ? `${bare}/` : file);
  });
}

/** What only the directory can tell about a crawl of it that has ended. */
export function buildNotices(build: Build, frontier: Frontier, store: Store): string[] {
  const notices = build.failures();
  const { entries } = frontier;
  const isCut = entries.some(({ reason }) => ['max-pages', 'max-depth', 'sample'].includes(reason ?? ''));
  const unlinked = isCut ? [] : unlinkedPages(build, frontier).map(({ pathname }) => decoded(pathname));
  if (unlinked.length > 0) {
    const named = unlinked.slice(0, MAX_NAMED).join(', ') + (unlinked.length > MAX_NAMED ? ', …' : '');
    notices.push(
      `Nothing links to ${plural(unlinked.length, 'HTML file')} of the build (${named}). Add --unlinked to crawl those too.`,
    );
  }
  const isMissing = ({ id, action }: (typeof entries)[number]) =>
    action === 'crawl' && store.visitsOf(id)?.first.status === 404;
  if (build.mayNeedFallback && entries.some(isMissing)) {
    notices.push(
      'The build has one HTML page, and links to others that it lacks. If its host serves index.html for them, add --spa.',
    );
  }
  return notices;
}
