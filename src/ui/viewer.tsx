import type { ComponentChildren } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import type { ViewerData } from '../model/viewer-data.js';
import { ViewerContext, type WebUi } from './context.js';
import { type Download, Downloads } from './parts/downloads.js';
import { Icon } from './parts/icon.js';
import { ThemeSwitch } from './parts/theme-switch.js';
import { useRoute } from './route.js';
import { SiteIndex } from './site-index.js';
import { count } from './text.js';
import { usePlace } from './use-place.js';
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
  webUi?: WebUi;
  /** What the host shows above each view. */
  children?: ComponentChildren;
}

export function Viewer({ data, screenshotUrl, downloads, routeBase = '#/', webUi, children }: ViewerProps) {
  const site = useMemo(() => new SiteIndex(webUi ? reworded(data, webUi) : data), [data, webUi]);
  const [view, subject] = useRoute(routeBase);
  const context = useMemo(() => ({ site, screenshotUrl, routeBase, webUi }), [site, screenshotUrl, routeBase, webUi]);
  const isDetail = view === 'page';
  const section = useRef({ view: 'pages', subject: '' });
  const main = usePlace(isDetail ? subject : view, !isDetail && view === section.current.view);
  if (!isDetail) section.current = { view, subject };
  const tabs: [route: string, label: string, count?: number][] = [
    ['', 'Overview'],
    ['gallery', 'Gallery', site.pictured.length],
    ['pages', 'Pages', data.summary.pages],
    ['audits', 'Audits'],
    ['coverage', 'Not checked', data.summary.skipped + site.unverified.length],
    ['graph', 'Graph'],
  ];
  const [current = '', label = 'Overview'] = tabs.find(([route]) => route === section.current.view) ?? [];
  const back = {
    href: routeBase + [current, section.current.subject].filter(Boolean).join('/'),
    label: current === 'pages' ? 'All pages' : label,
  };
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
        {/* It stays mounted behind a page's detail, so that going back finds it as it was. */}
        <div key={current} class={isDetail ? 'behind' : undefined} inert={isDetail}>
          {current === '' && <Overview />}
          {current === 'gallery' && <Gallery />}
          {current === 'pages' && <Pages />}
          {current === 'audits' && <Audits name={section.current.subject} />}
          {current === 'coverage' && <Coverage />}
          {current === 'graph' && <Graph />}
        </div>
        {isDetail && <PageDetail key={subject} url={subject} back={back} />}
      </main>
    </ViewerContext.Provider>
  );
}

/** Only these findings give advice. The others quote the site, which may well write of flags itself. */
function reworded(data: ViewerData, { reword }: WebUi): ViewerData {
  const advises = ({ rule, message }: ViewerData['findings'][number]): boolean =>
    rule === 'site-not-reached' || rule === 'lost-session' || message.endsWith(' --resume.');
  return {
    ...data,
    findings: data.findings.map((one) => (advises(one) ? { ...one, message: reword(one.message) } : one)),
  };
}
