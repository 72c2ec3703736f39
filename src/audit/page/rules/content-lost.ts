import { faultsOf } from '../../../model/faults.js';
import { hadFault, reshapedEndpoint, type Signature, sectionsIn } from '../../../model/signature.js';
import { LAYOUT } from '../../../model/view.js';
import { plural } from '../../../text/plural.js';
import { type Loss, lossBetween } from '../loss.js';
import { type Page, type PageRule, quote } from '../page.js';
import { rootCauseOf } from '../root-cause.js';
import { wreckOf } from '../symptoms.js';

export const contentLost: PageRule<'content-lost'> = {
  id: 'content-lost',
  severity: 'error',
  help: "The page's main content, or a whole section, was in the baseline and has gone. With no other change, it is a warning.",
  needsBrowser: true,
  check(page) {
    const { before, view } = page;
    if (!before || !view.sections) return [];
    const isReplaced = wasReplaced(page, before);
    const sections = sectionsIn(before);
    const [first] = sections;
    const loss = lossBetween(sections, view.sections) ?? (isReplaced && first ? { before: first } : undefined);
    if (!loss) return [];
    const change = changeIn(page, before) ?? (isReplaced ? 'the page was replaced by another' : undefined);
    const what = loss.heading === undefined ? "The page's main content" : `What stood under ${quote(loss.heading)}`;
    const headings = sections.flatMap(({ heading }) => heading ?? []);
    const title = loss.heading === undefined && headings[0] !== undefined ? ` under ${quote(headings[0])}` : '';
    return [
      {
        message: `${what} has gone${change ? `, after ${change}` : ''}. The baseline had ${sizeOf(loss)}${title}.`,
        cause: change ?? 'content has gone since the baseline',
        severity: change ? undefined : 'warning',
        evidence: { section: loss.heading, before: loss.before, headings },
        pointer: loss.heading === undefined ? { to: 'content' } : { to: 'text', value: loss.heading },
      },
    ];
  },
};

/** What else is different from the baseline, and may be why. */
function changeIn(page: Page, before: Signature): string | undefined {
  const { visit, render, content } = page;
  const reshaped = reshapedEndpoint(before, visit);
  if (reshaped) return `${reshaped} answered in another shape`;
  const hasNewFault = faultsOf(visit).some((fault) => !hadFault(before, fault));
  const cause = hasNewFault || render.violations ? rootCauseOf(page, { countsRefusals: true }) : undefined;
  if (cause && !cause.severity) return cause.cause;
  if (cause || !wreckOf(page)) return undefined;
  return content.loader ? 'it never finished loading' : 'it was replaced by a blank page or an error screen';
}

/** None of its headings is left, and it has lost the site's frame or become a sign-in form. */
function wasReplaced({ view, visit, norms }: Page, before: Signature): boolean {
  const headings = new Set(sectionsIn(before).flatMap(({ heading }) => heading ?? []));
  if (view.sections?.some(({ heading = '' }) => headings.has(heading))) return false;
  const hasLostFrame =
    before.layout > 1 &&
    !view.blocks.some(({ area }) => area === LAYOUT) &&
    view.sections?.every(({ rows }) => rows === 0);
  return (
    norms.standIns.has(visit.url) ||
    (headings.size > 0 && (hasLostFrame === true || visit.doc?.hasPasswordField === true))
  );
}

function sizeOf({ before: { rows, chars } }: Loss): string {
  const text = `${plural(chars, 'character')} of text`;
  return rows > 0 ? `${plural(rows, 'row')} and ${text}` : text;
}
