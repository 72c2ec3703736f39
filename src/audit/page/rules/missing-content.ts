import { urlMatcher } from '../../../model/url/patterns.js';
import { type Expectation, LAYOUT } from '../../../model/view.js';
import type { AuditOptions } from '../../../options/schema.js';
import type { Problem } from '../../rule.js';
import type { Page } from '../measure/page.js';
import type { PageRule } from './page-rule.js';

export const missingContent: PageRule<'missing-content'> = {
  id: 'missing-content',
  severity: 'error',
  help: 'The page lacks a selector or text that the configuration expects of it.',
  needsBrowser: true,
  check: (page) =>
    page.expectations.filter((expectation) => isMet(expectation, page) === false).map((one) => problemOf(one)),
};

const matchers = new WeakMap<object, (url: URL) => boolean>();

export function expectationsFor(address: string, { expect }: AuditOptions): Expectation[] {
  if (expect.length === 0) return [];
  const url = new URL(address);
  return expect.flatMap((entry) => {
    if (!matchers.has(entry)) matchers.set(entry, urlMatcher([entry.path]));
    if (!matchers.get(entry)?.(url)) return [];
    return (['selector', 'text'] as const).flatMap((kind) =>
      [entry[kind] ?? []].flat().map((value) => ({ kind, value })),
    );
  });
}

/** Undefined when the expectation is newer than the crawl, and what was stored of the page cannot settle it. */
function isMet({ kind, value }: Expectation, { view, visit }: Page): boolean | undefined {
  const recorded = view.expectations?.find((one) => one.kind === kind && one.value === value);
  if (recorded) return recorded.met;
  if (kind === 'selector') return /^#[\w-]+$/.test(value) ? visit.doc?.ids.includes(value.slice(1)) : undefined;
  const shown = view.blocks.map(({ text }) => text).join(' ');
  if (shown.toLowerCase().includes(value.toLowerCase())) return true;
  const keptChars = view.blocks.reduce((sum, { area, text }) => sum + (area === LAYOUT ? 0 : text.length), 0);
  return keptChars >= view.chars ? false : undefined;
}

function problemOf({ kind, value }: Expectation): Problem {
  return {
    message: kind === 'text' ? `The page does not show "${value}".` : `Nothing visible on the page matches "${value}".`,
    cause: `the expected ${kind} "${value}" is missing`,
    key: `${kind} ${value}`,
    evidence: { [kind]: value },
  };
}
