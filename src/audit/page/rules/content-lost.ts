import { faultsOf } from '../../../model/faults.js';
import { hadFault, reshapedEndpoint, type Signature, sectionsIn } from '../../../model/signature.js';
import { LAYOUT, type Pointer } from '../../../model/view.js';
import { plural } from '../../../text/plural.js';
import type { Assessed } from '../decide/assess.js';
import { isNoise } from '../measure/faults.js';
import { type Loss, lossBetween } from '../measure/loss.js';
import type { Page } from '../measure/page.js';
import { quote } from '../wording.js';
import type { PageRule } from './page-rule.js';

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
    const headings = sections.flatMap(({ heading }) => heading ?? []);
    const { heading } = loss;
    const title = headings.slice(0, 1).map((text) => ` under ${quote(text)}`);
    const [what, had, pointer]: [string, string, Pointer] =
      heading === undefined
        ? ["The page's main content", sizeOf(loss) + title, { to: 'content' }]
        : [`What stood under ${quote(heading)}`, sizeOf(loss), { to: 'text', value: heading }];
    return [
      {
        message: `${what} has gone${change ? `, after ${change}` : ''}. The baseline had ${had}.`,
        cause: change ?? 'content has gone since the baseline',
        severity: change ? undefined : 'warning',
        evidence: { section: heading, before: loss.before, headings },
        pointer,
      },
    ];
  },
};

/** What else is different from the baseline, and may be why. */
function changeIn(page: Assessed, before: Signature): string | undefined {
  const { visit, render, content, verdicts, diagnosis } = page;
  const reshaped = reshapedEndpoint(before, visit);
  if (reshaped) return `${reshaped} answered in another shape`;
  const hasNewFault =
    faultsOf(visit).some((fault) => !hadFault(before, fault)) || render.violations?.some(({ url }) => !url);
  const fault = verdicts.flatMap((verdict) => verdict.fault ?? []).find((one) => hasNewFault && !isNoise(one, page));
  if (fault) return fault.kind === 'withheld' ? undefined : fault.cause;
  if (!diagnosis?.signals.includes('wholePageFailure')) return undefined;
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
  return norms.standIns.has(visit.url) || (headings.size > 0 && (visit.doc?.hasPasswordField ?? hasLostFrame === true));
}

function sizeOf({ before: { rows, chars } }: Loss): string {
  const text = `${plural(chars, 'character')} of text`;
  return rows > 0 ? `${plural(rows, 'row')} and ${text}` : text;
}
