import { decoded, routePath, segmentsOf } from '../../model/url.js';
import { hasFailed } from '../../model/visit.js';
import { culpritOf, explain, generalised } from '../pages/culprit.js';
import { isThin } from '../pages/damage.js';
import { isWorded, type Message } from '../pages/messages.js';
import { hasLittleElse, type Page, type PageRule, quote } from '../pages/page.js';
import type { Problem } from '../rule.js';

/** The address of a site's own error page, which shows an error on purpose. */
const ERROR_TEMPLATE = /^\/(40\d|50\d|50x)(\.html?|\/)?$/;
/** A page whose address names its heading is about that subject, as soon as it has a sentence to say on it. */
const SENTENCE_CHARS = 40;
/** A fallback in place of one part of a page is a short line. */
const MAX_FALLBACK_CHARS = 100;

export const errorPage: PageRule<'error-page'> = {
  id: 'error-page',
  severity: 'error',
  help: 'The page answers with success, but shows a crash screen or an error message in place of its content.',
  needsBrowser: true,
  check(page) {
    const shown = errorShown(page);
    return shown ? [explain(page, shown)] : [];
  },
};

/** The error that the visitor sees. `notFound` tells a page that is missing from one that failed. */
export function errorShown(page: Page): (Problem & { notFound: boolean }) | undefined {
  if (ERROR_TEMPLATE.test(routePath(new URL(page.visit.url)))) return undefined;
  const { screen } = page.view;
  if (screen) {
    return {
      message: `The page shows the error screen of ${screen.name}: ${quote(screen.text)}.`,
      cause: `${screen.name} error screen ${quote(generalised(screen.text))}`,
      evidence: { screen: screen.name, text: screen.text },
      pointer: { to: 'screen' },
      notFound: screen.notFound === true,
    };
  }
  const message = inPlaceOfContent(page) ?? inPlaceOfPart(page);
  const text = message?.block.text ?? fallbackAfterCrash(page);
  if (text === undefined) return undefined;
  return {
    message: `The page shows ${quote(text)} in place of its content.`,
    cause: `error message ${quote(generalised(text))}`,
    evidence: { text },
    pointer: { to: 'text', value: text },
    notFound: message?.kind === 'not-found',
  };
}

function inPlaceOfContent(page: Page): Message | undefined {
  const { messages, view, content } = page;
  const worded = messages.find((message) => isWorded(message) && message.block.role !== 'cell');
  if (!worded) {
    const named = messages.find(({ block }) => block.alarm === 'named');
    return named && view.fields === 0 && isThin(page) && !isSubject(named, page) ? named : undefined;
  }
  const samples = content.blocks.filter(({ role }) => role === 'code');
  const isTrace = samples.every(
    (sample) => messages.some(({ block }) => block === sample) || /\bat .+:\d+/.test(sample.text),
  );
  if (!isTrace) return undefined;
  // A trace is longer than the part of it that a view keeps.
  const rest = content.blocks.filter(
    (block) => block.role === undefined && !messages.some((one) => one.block === block),
  );
  const isBareTrace = samples.length > 0 && rest.length === 0 && content.blocks.length <= samples.length + 2;
  const hasNoTitle = content.blocks.every((block) => block.role !== 'heading' || block === worded.block);
  if (isBareTrace) return hasNoTitle || worded.kind !== 'diagnostic' ? worded : undefined;
  if (worded.block.role === 'code' && !hasNoTitle) return undefined;
  return hasLittleElse(page, isSubject(worded, page) ? SENTENCE_CHARS : undefined) ? worded : undefined;
}

function isSubject({ block }: Message, { visit, content }: Page): boolean {
  const slug = segmentsOf(routePath(new URL(visit.finalUrl))).at(-1) ?? '';
  const words = decoded(slug)
    .toLowerCase()
    .replace(/\.\w+$/, '')
    .split(/[-_]/);
  const isTitle = block.role === 'heading' && content.blocks.find(({ role }) => role === 'heading') === block;
  return isTitle && slug !== '' && words.every((word) => block.text.toLowerCase().includes(word));
}

/** An error boundary around one part of the page, or a server's complaint printed into the middle of it. */
function inPlaceOfPart(page: Page): Message | undefined {
  const { messages, view, render, content } = page;
  // The message of a widget whose request failed is judged with that request.
  if (render.requests.some((request) => hasFailed(request) && request.drewLater)) return undefined;
  const kind = culpritOf(page)?.kind;
  const hasCrashed = kind === 'exception' || kind === 'logged' || kind === 'script';
  return messages.find((message) => {
    const { role, text, alarm, afterError } = message.block;
    if (role === 'code' || role === 'cell' || message.kind === 'not-found' || message.kind === 'advice') return false;
    if (message.kind === 'diagnostic' && alarm && role !== 'heading' && view.codeBlocks === 0) return true;
    if (!hasCrashed || !afterError || text.length > MAX_FALLBACK_CHARS) return false;
    const isTitle = role === 'heading' && content.blocks[0] === message.block;
    return alarm === 'named' || (isWorded(message) && !isTitle);
  });
}

/** In any language: a framework caught an exception, logged it, and drew a line or two in place of the page. */
function fallbackAfterCrash(page: Page): string | undefined {
  const { content, view, render, messages } = page;
  const culprit = culpritOf(page);
  const isBug = /(Type|Reference|Range|Syntax|ChunkLoad)Error/.test(culprit?.cause ?? '');
  if (!culprit || culprit.kind === 'request' || view.fields > 0 || content.loader || !hasLittleElse(page))
    return undefined;
  const marked = messages.find(({ block }) => block.afterError);
  if (marked && culprit.kind !== 'blocked') return marked.block.text;
  const drawn = content.blocks.filter(({ afterError, role }) => afterError && role !== 'link');
  const wasCaught = culprit.kind === 'logged' && render.exceptions.length === 0;
  return wasCaught && isBug && view.media === 0 ? drawn[0]?.text : undefined;
}
