import type { ComponentChildren } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import type { ViewerData } from '../model/viewer-data.js';
import { ViewerContext } from './context.js';
import { type Download, Downloads } from './parts/downloads.js';
import { Icon } from './parts/icon.js';
import { ThemeSwitch } from './parts/theme-switch.js';
import { useRoute } from './route.js';
import { SiteIndex } from './site-index.js';
import { count } from './text.js';
import { Audits } from './views/audits.js';
import { Coverage } from './views/coverage.js';
import { Gallery } from './views/gallery.js';
import { Graph } from './views/graph.js';
import { Overview } from './views/overview.js';
import { PageDetail } from './views/page-detail.js';
import { Pages } from './views/pages.js';
import './styles/index.css';

export interface ViewerProps {
  data: ViewerData;
  /** Where to load a screenshot from, given its path within the report's folder. */
  screenshotUrl(path: string): string | (() => Promise<Blob>) | undefined;
  downloads: Download[];
  /** What the viewer's routes start with, for a host that has routes of its own. */
  routeBase?: string;
  /** What the host shows above each view. */
  children?: ComponentChildren;
}

export function Viewer({ data, screenshotUrl, downloads, routeBase = '#/', children }: ViewerProps) {
  const site = useMemo(() => new SiteIndex(data), [data]);
  const [view, subject] = useRoute(routeBase);
  const context = useMemo(() => ({ site, screenshotUrl, routeBase }), [site, screenshotUrl, routeBase]);
  const main = useFocusOnChange(view === 'page' ? subject : view);
  const tabs: [route: string, label: string, count?: number][] = [
    ['', 'Overview'],
    ['gallery', 'Gallery', site.pictured.length],
    ['pages', 'Pages', data.summary.pages],
    ['audits', 'Audits'],
    ['coverage', 'Not checked', data.summary.skipped + site.unverified.length],
    ['graph', 'Graph'],
  ];
  const current = view === 'page' ? 'pages' : (tabs.find(([route]) => route === view)?.[0] ?? '');
  return (
    <ViewerContext.Provider value={context}>
      <header class="top">
        <button type="button" class="skip" onClick={() => main.current?.focus()}>
          Skip to content
        </button>
        <div class="top-row">
          <p class="brand">
            <Icon name="logo" />
            <b>rendercrawl</b>
            <span>{site.host}</span>
          </p>
          <Downloads downloads={downloads} />
          <ThemeSwitch />
        </div>
        <nav class="tabs" aria-label="Report">
          {tabs.map(([route, label, total]) => (
            <a key={route} href={routeBase + route} aria-current={route === current ? 'page' : undefined}>
              {label} {total ? <span class="count">{count(total)}</span> : null}
            </a>
          ))}
        </nav>
      </header>
      <main ref={main} tabIndex={-1}>
        {children}
        {current === '' && <Overview />}
        {view === 'gallery' && <Gallery />}
        {/* It stays mounted behind a page's detail, so that going back finds the search and the order as they were. */}
        {current === 'pages' && (
          <div hidden={view === 'page'}>
            <Pages />
          </div>
        )}
        {view === 'page' && <PageDetail key={subject} url={subject} />}
        {view === 'audits' && <Audits name={subject} />}
        {view === 'coverage' && <Coverage />}
        {view === 'graph' && <Graph />}
      </main>
    </ViewerContext.Provider>
  );
}

/** A new view starts at its top, for the keyboard as for the eye. */
function useFocusOnChange(place: string) {
  const element = useRef<HTMLElement>(null);
  const previous = useRef(place);
  useEffect(() => {
    if (previous.current === place) return;
    previous.current = place;
    element.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [place]);
  return element;
}
