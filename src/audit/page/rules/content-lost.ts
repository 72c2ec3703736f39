import { changedAnswerIn, describeChange, type Signature, sectionsIn, signatureKey } from '../../../model/signature.js';
import { pathTemplate } from '../../../model/url.js';
import { LAYOUT, type Pointer } from '../../../model/view.js';
import { plural } from '../../../text/plural.js';
import type { Problem } from '../../rule.js';
import type { Assessed } from '../decide/assess.js';
import { isNoise } from '../measure/faults.js';
import { type Loss, lossBetween } from '../measure/loss.js';
import type { Page } from '../measure/page.js';
import { generalised, quote } from '../wording.js';
import type { PageRule } from './page-rule.js';

type Change = Pick<Problem, 'cause'> & Partial<Pick<Problem, 'evidence' | 'requests'>>;

export const contentLost: PageRule<'content-lost'> = {
  id: 'content-lost',
  severity: 'error',
  help: "The page's main content, or a whole section, was in the baseline and has gone. With no new fault or changed answer, it is a warning.",
  needsBrowser: true,
  isDiagnosis: true,
  check(page) {
    const { before, view, visit } = page;
    if (!before || !view.sections) return [];
    const sections = sectionsIn(before);
    const [first] = sections;
    const loss: Loss | undefined =
      lossBetween(sections, view.sections) ?? (first && wasReplaced(page, before) ? { before: first } : undefined);
    if (!loss) return [];
    const change = changeIn(page, before);
    const headings = sections.flatMap(({ heading }) => heading ?? []);
    const { heading } = loss;
    const title = headings.slice(0, 1).map((text) => ` under ${quote(text)}`);
    const [what, had, pointer]: [string, string, Pointer] =
      heading === undefined
        ? ["The page's main content", sizeOf(loss) + title, { to: 'content' }]
        : [`What stood under ${quote(heading)}`, sizeOf(loss), { to: 'text', value: heading }];
    const subject = heading
      ? `what stood under ${quote(generalised(heading))}`
      : `the content of ${pathTemplate(signatureKey(visit.url).replace(/\?.*/, ''))}`;
    return [
      {
        message: `${what} has gone${change ? `, after ${change.cause}` : ''}. The baseline had ${had}.`,
        cause: change?.cause ?? `${subject} has gone`,
        severity: change ? undefined : 'warning',
        evidence: { section: heading, before: loss.before, headings, ...change?.evidence },
        requests: change?.requests,
        pointer,
      },
    ];
  },
};

/** What else is different from the baseline, and may be why. */
function changeIn(page: Assessed, before: Signature): Change | undefined {
  const { visit, content, verdicts, diagnosis, ageOf } = page;
  const answer = changedAnswerIn(before, visit);
  if (answer) return { cause: describeChange(answer) };
  const faults = verdicts.flatMap(({ fault }) => (fault && !isNoise(fault, page) ? fault : []));
  const fault = faults.find(({ kind, evidence }) => kind !== 'withheld' && ageOf(evidence) === 'new');
  if (fault) return fault;
  if (visit.doc?.hasPasswordField && wasReplaced(page, before)) return { cause: 'the page began to ask for a sign-in' };
  if (!diagnosis?.signals.includes('wholePageFailure') || diagnosis.fault?.kind === 'withheld') return undefined;
  return { cause: content.loader ? 'it never finished loading' : 'it was replaced by a blank page or an error screen' };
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
