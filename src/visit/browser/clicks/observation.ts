import { contentOf } from '../../../model/content/content.js';
import { hasFailed } from '../../../model/data-request.js';
import type { Render } from '../../../model/render.js';
import { pageUrl } from '../../../model/url/url.js';
import type { Loader, View } from '../../../model/view.js';
import type { Visit } from '../../../model/visit.js';
import type { Reading } from '../protocol.js';

/** No error screen says more. */
const SHORT_PAGE_CHARS = 600;

/** What followed a step, in the form of a load, so that it can be judged as one. */
export function visitAfterStep({ url: address, doc }: Reading, render: Render, durationMs: number): Visit {
  const url = pageUrl(new URL(address));
  return {
    url,
    finalUrl: url,
    status: 200,
    contentType: 'text/html',
    redirects: [],
    doc,
    render,
    durationMs,
  };
}

/** The step has left a loader or an empty page, which may only need more time. */
export function isUnfinished(view: View, before: View): boolean {
  const isNew = (loader: Loader): boolean => !before.loaders.some(({ label }) => label === loader.label);
  const { isEmpty, loader } = contentOf(view);
  const waits = view.loaders.some((one) => isNew(one) && !one.isDot && (one === loader || one.sign !== 'motion'));
  return waits || (isEmpty && !contentOf(before).isEmpty);
}

/** Most steps do no harm, and a copy of the page for each would be most of a saved crawl. */
export function isWorthKeeping(render: Render, before: View): boolean {
  const { view, requests, exceptions, loggedErrors = [], consoleErrors, failedAssets, routeLoop } = render;
  if (exceptions.length + loggedErrors.length + consoleErrors.length + failedAssets.length > 0) return true;
  if (requests.some(hasFailed) || routeLoop || view.screen || isUnfinished(view, before)) return true;
  const texts = new Set(before.blocks.map(({ text }) => text));
  const isShort = contentOf(view).proseChars < SHORT_PAGE_CHARS;
  const hasLost = before.blocks.some(({ text, overlay }) => !overlay && !view.blocks.some((one) => one.text === text));
  return (
    view.placeholders.some(({ text }) => !texts.has(text)) ||
    (isShort && hasLost && view.blocks.some(({ text }) => !texts.has(text)))
  );
}
