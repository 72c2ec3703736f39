import { useViewer } from '../context.js';
import { BaselineBadge, SeverityBadge } from '../parts/badges.js';
import { Batches, Empty } from '../parts/controls.js';
import { Screenshot } from '../parts/screenshot.js';
import { Url } from '../parts/urls.js';

const SHOTS_PER_BATCH = 24;

export function Gallery() {
  const { site } = useViewer();
  const whyEmpty = site.data.summary.rendered
    ? 'No screenshots: they are taken of broken pages only.'
    : 'No screenshots: this crawl ran without a browser.';
  return (
    <>
      <h1>Gallery</h1>
      <p class="lead">What visitors see where something is broken, worst first.</p>
      {site.pictured.length === 0 && <Empty>{whyEmpty}</Empty>}
      <Batches items={site.pictured} size={SHOTS_PER_BATCH} class="gallery">
        {({ id, url, rule, severity, message, screenshot, referrerScreenshot, baseline }) => (
          <article key={id} class="card">
            <Screenshot
              path={(screenshot ?? referrerScreenshot) as string}
              label={`${screenshot ? 'Screenshot of' : 'A page that refers to'} ${site.nameOf(url)}`}
            />
            <div class="caption">
              <h2>
                <Url url={url} />
              </h2>
              <p>{message}</p>
              <p class="meta">
                <SeverityBadge severity={severity} />
                <BaselineBadge state={baseline} />
                <code>{rule}</code>
              </p>
            </div>
          </article>
        )}
      </Batches>
    </>
  );
}
