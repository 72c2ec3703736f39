import { isInLayout, isLabel, isSplash } from '../../../model/content.js';
import type { Problem } from '../../rule.js';
import { hasLittleElse, type Page, type PageRule, quote, wordiness } from '../page.js';
import { explain, rootCauseOf } from '../root-cause.js';
import { emptySection } from '../symptoms.js';

/** More than a title or a trail of breadcrumbs. */
const OWN_TEXT_CHARS = 80;

export const blankPage: PageRule<'blank-page'> = {
  id: 'blank-page',
  severity: 'error',
  help: "Nothing meaningful is in the page's content area, whatever its header and footer show.",
  needsBrowser: true,
  isDiagnosis: true,
  check(page) {
    const { content, view, render } = page;
    if (content.loader) return [];
    const isEmpty = content.isEmpty && !isAllLayout(page) && !isAllDialog(page);
    if (!isEmpty && isSplash(view)) return neverStarted(page);
    if (!isEmpty && !wasLeftUnfilled(page)) return sectionLeftUnfilled(page);
    const title = isEmpty ? undefined : content.blocks[0]?.text;
    const emptiness = view.blocks.every(({ overlay }) => overlay) ? 'The page is blank' : 'The content area is empty';
    return [
      explain(page, {
        message: title === undefined ? `${emptiness}.` : `The page shows nothing but ${quote(title)}.`,
        cause: 'nothing is drawn in the content area',
        evidence: { visibleText: view.blocks.slice(0, 10).map(({ text }) => text), wait: render.ended },
        pointer: { to: view.holes.length > 0 && !(isEmpty && view.hasMain) ? 'hole' : 'content' },
      }),
    ];
  },
};

/** A picture may be all that a page has to show, unless something of the page's own failed behind it. */
function neverStarted(page: Page): Problem[] {
  const { kind, requests = [] } = rootCauseOf(page) ?? {};
  if (kind === undefined || kind === 'logged' || !requests.every(page.isOwn)) return [];
  const message = 'The page shows nothing but one picture.';
  return [
    explain(page, { message, cause: message, evidence: { wait: page.render.ended }, pointer: { to: 'content' } }),
  ];
}

/** A dialog may be all that a page has to say, unless something failed behind it. */
function isAllDialog(page: Page): boolean {
  return page.content.overlay.some(({ overlay }) => overlay === 'dialog') && !rootCauseOf(page);
}

/** A page without a content area, which keeps its own links or text in a nav or a header. */
function isAllLayout(page: Page): boolean {
  const { view, norms } = page;
  if (view.hasMain || view.holes.length > 0 || rootCauseOf(page)) return false;
  const own = view.blocks.filter((block) => !block.overlay && !isInLayout(block, norms.layout));
  if (norms.layout.size > 0 && wordiness(own) > OWN_TEXT_CHARS) return true;
  return own.some(({ role }) => role === 'link') && own.every(isLabel);
}

/** A title or an introduction above an empty container, and a script that did not get as far as filling it. */
function wasLeftUnfilled(page: Page): boolean {
  const kind = rootCauseOf(page)?.kind;
  const { view, content } = page;
  if (kind === undefined || kind === 'request' || kind === 'blocked' || content.fields > 0) return false;
  if (content.media > 0 || !hasLittleElse(page)) return false;
  return view.holes.some(({ label }) => !/^h\d/.test(label)) || (content.proseChars === 0 && view.holes.length > 0);
}

/** The same for one section of a longer page, where only an exception is evidence enough. */
function sectionLeftUnfilled(page: Page): Problem[] {
  const section = rootCauseOf(page)?.kind === 'exception' ? emptySection(page) : undefined;
  if (section === undefined) return [];
  const message = `The page shows nothing under ${quote(section)}.`;
  return [explain(page, { message, cause: message, evidence: { section }, pointer: { to: 'hole' } })];
}
