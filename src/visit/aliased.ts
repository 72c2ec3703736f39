import { type Alias, localUrlOf } from '../model/url/alias.js';
import type { Outcome } from '../model/visit.js';
import type { Visitor } from './visitor.js';

/** Hands on what a page says of the public address as if it had named the build or preview. */
export function aliased(visitor: Visitor, alias: Alias | undefined): Visitor {
  if (!alias) return visitor;
  const visit = visitor.visit.bind(visitor);
  return Object.assign(visitor, {
    visit: (request) => visit(request).then((seen) => localise(seen, alias)),
  } satisfies Partial<Visitor>);
}

function localise(outcome: Outcome, alias: Alias): Outcome {
  const { doc, render } = outcome.visit;
  const named = [outcome.links, doc?.alternates, render?.failedAssets, render?.requests, render?.throttled];
  for (const { visit } of outcome.visit.tried?.trials ?? []) if (visit) localise({ visit, links: [] }, alias);
  for (const list of named) for (const item of list ?? []) item.url = localUrlOf(item.url, alias);
  if (doc?.canonical) doc.canonical = localUrlOf(doc.canonical, alias);
  if (doc?.image) doc.image = localUrlOf(doc.image, alias);
  return outcome;
}
