import type { Audited } from '../../audit/audited.js';
import { isAsset } from '../../model/link.js';
import { printable } from '../../text/printable.js';
import { type Place, Places } from '../helpers/places.js';

/** Depth first, a well-linked site is one long chain, and its indentation would take gigabytes. */
const MAX_LEVEL = 50;

/** The site as websight prints it. A page that no tree has reached yet starts one of its own. */
export function* tree(audited: Audited): Iterable<string> {
  const places = new Places(audited);
  const expanded = new Set<Place>();
  const linked = new Set<Place>();

  function* branchesOf(place: Place, level: number): Iterable<string> {
    const page = places.landing(place);
    if (expanded.has(page) || level > MAX_LEVEL) return;
    expanded.add(page);
    const links = places.linksOf(page);
    const targets = (assets: boolean) =>
      new Set(links.flatMap(({ kind, target }) => (isAsset(kind) === assets ? target : [])));
    const indent = '│ '.repeat(level);
    for (const asset of targets(true)) yield `${indent}├📦 ${labelOf(asset)}\n`;
    for (const target of targets(false)) {
      yield `${indent}└─🔗 ${labelOf(target)}\n`;
      linked.add(target);
      if (target.page?.crawled) yield* branchesOf(target, level + 1);
    }
  }

  const listed = places.all.filter(({ page, inSitemap }) => page && inSitemap);
  for (const root of new Set([...places.starts, ...places.readPages, ...listed])) {
    if (expanded.has(root) || (!root.page?.crawled && linked.has(root))) continue;
    yield `${labelOf(root)}\n`;
    yield* branchesOf(root, 1);
  }
}

function labelOf({ url, page, findings }: Place): string {
  if (!page) return printable(url);
  const { finalUrl, status, classification } = page;
  const destination = finalUrl === url ? '' : ` → ${finalUrl}`;
  const rules = new Set(findings.flatMap(({ rule, severity }) => (severity === 'error' ? rule : [])));
  const isBroken = rules.size > 0 || classification === 'broken' || classification === 'soft_failure';
  const why = [status ?? 'no response', ...(rules.size > 0 ? rules : [classification])].join(', ');
  return printable(`${url}${destination}${isBroken ? ` ❌ ${why}` : ''}`);
}
