import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import type { ViewerPage } from '../../model/viewer-data.js';
import { useViewer } from '../context.js';
import { pageRoute } from '../route.js';
import { count, isWebUrl } from '../text.js';

const FIRST_URLS = 4;
const MORE_URLS = 100;

/** Leads to the URL's detail if the report has one. */
export function Url({ url }: { url: string }) {
  const { site, routeBase } = useViewer();
  const page = site.page(url);
  if (!page) return <span class="url">{site.nameOf(url)}</span>;
  return (
    <a class="url" href={pageRoute(routeBase, page.url)}>
      {site.nameOf(url)}
    </a>
  );
}

/** The only way in which a site's URL becomes a link out of the report. */
export function LiveLink({ url, children }: { url: string; children: ComponentChildren }) {
  if (!isWebUrl(url)) return null;
  return (
    <a class="button" href={url} target="_blank" rel="noopener noreferrer">
      {children}
    </a>
  );
}

/** `total` counts URLs that the report left out, too. */
export function UrlList({ urls, total = urls.length }: { urls: string[]; total?: number }) {
  const [limit, setLimit] = useState(FIRST_URLS);
  const hidden = urls.length - limit;
  return (
    <ul class="urls">
      {urls.slice(0, limit).map((url) => (
        <li key={url}>
          <Url url={url} />
        </li>
      ))}
      {hidden > 0 && (
        <li>
          <button type="button" class="more" onClick={() => setLimit(limit + MORE_URLS)}>
            Show {count(Math.min(hidden, MORE_URLS))} more
          </button>
        </li>
      )}
      {hidden <= 0 && total > urls.length && <li class="muted">and others, listed in report.json</li>}
    </ul>
  );
}

export function RedirectChain({ page }: { page: ViewerPage }) {
  const steps = [...(page.redirects ?? []), { url: page.finalUrl ?? page.url, status: page.status, byPage: false }];
  return (
    <ol class="chain">
      {steps.map(({ url, status, byPage }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a loop repeats its steps
        <li key={index}>
          <span class="badge plain">{byPage ? 'by the page' : (status ?? 'no answer')}</span> <Url url={url} />
        </li>
      ))}
    </ol>
  );
}
