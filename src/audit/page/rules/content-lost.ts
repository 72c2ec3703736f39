import {
  changedAnswerIn,
  describeChange,
  type Signature,
  sectionsIn,
  signatureKey,
} from '../../../model/content/signature.js';
import { pathTemplate } from '../../../model/url/url.js';
import { LAYOUT, type Pointer } from '../../../model/view.js';
import { plural } from '../../../text/plural.js';
import { asSentence } from '../../../text/sentence.js';
import type { Problem } from '../../rule.js';
import type { Assessed } from '../decide/assess.js';
import { isNoise } from '../measure/faults.js';
import { type Loss, lossBetween, thinnedBetween } from '../measure/loss.js';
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
    const { before, visit } = page;
    const loss = before && lossIn(page, before);
    if (!loss) return [];
    const change = changeIn(page, before);
    const headings = sectionsIn(before).flatMap(({ heading }) => heading ?? []);
    const { heading, isPartial } = loss;
    const title = headings.slice(0, 1).map((text) => ` under ${quote(text)}`);
    const [what, had, pointer]: [string, string, Pointer] =
      heading === undefined
        ? ["the page's main content", sizeOf(loss) + title, { to: 'content' }]
        : [`what stood under ${quote(heading)}`, sizeOf(loss), { to: 'text', value: heading }];
    const gone = `${isPartial ? 'a part of each row of ' : ''}${what} has gone`;
    const place = pathTemplate(signatureKey(visit.url).replace(/\?.*/, ''));
    return [
      {
        message: `${asSentence(gone)}${change ? `, after ${change.cause}` : ''}. The baseline had ${had}.`,
        cause: change?.cause ?? (heading ? generalised(gone) : `the content of ${place} has gone`),
        severity: change ? undefined : 'warning',
        evidence: { section: heading, before: loss.before, headings, ...change?.evidence },
        requests: change?.requests,
        pointer,
      },
    ];
  },
};

function lossIn(page: Page, before: Signature): Loss | undefined {
  const [sections, now] = [sectionsIn(before), page.view.sections];
  if (!now) return undefined;
  const loss = lossBetween(sections, now);
  if (loss) return loss;
  if (sections[0] && wasReplaced(page, before)) return { before: sections[0] };
  // A key that was only removed went with its column, on purpose.
  const thinned = thinnedBetween(sections, now);
  return thinned && changedAnswerIn(before, page.visit)?.added.length ? thinned : undefined;
}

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
  return (
    norms.foreignPages.has(visit.url) || (headings.size > 0 && (visit.doc?.hasPasswordField ?? hasLostFrame === true))
  );
}

function sizeOf({ before: { rows, chars } }: Loss): string {
  const text = `${plural(chars, 'character')} of text`;
  return rows > 0 ? `${plural(rows, 'row')} and ${text}` : text;
}
