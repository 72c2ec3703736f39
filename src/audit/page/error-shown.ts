import { routePath, segmentsOf } from '../../model/url.js';
import type { Block } from '../../model/view.js';
import { hasFailed } from '../../model/visit.js';
import type { Problem } from '../rule.js';
import { purposeOf } from './endpoints.js';
import { spoken } from './likeness.js';
import { isWorded, type Message } from './messages.js';
import { isSearch } from './not-found.js';
import { hasLittleElse, otherProse, type Page, quote, wordiness } from './page.js';
import { saysAdvice, saysErrorWord, saysFailure, saysRetryLater } from './phrases.js';
import { generalised, rootCauseOf } from './root-cause.js';
import { isThin } from './symptoms.js';

/** The address of a site's own error page, which shows an error on purpose. */
const ERROR_TEMPLATE = /^\/(40\d|50\d|50x)(\.html?|\/)?$/;
/** Enough to explain a message. An error page goes on only to apologise and to advise. */
const SENTENCE_CHARS = 40;
/** A fallback in place of one part of a page is a short line. */
const MAX_FALLBACK_CHARS = 100;
const MAX_WAYS_OUT = 2;
const BUG = /(Type|Reference|Range|Syntax|ChunkLoad)Error/;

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
  if (text === undefined || (message?.kind === 'not-found' && isSearch(page.visit.finalUrl))) return undefined;
  return {
    message: `The page shows ${quote(text)} in place of its content.`,
    cause: `error message ${quote(generalised(text))}`,
    evidence: { text },
    pointer: { to: 'text', value: text },
    notFound: message?.kind === 'not-found',
  };
}

function inPlaceOfContent(page: Page): Message | undefined {
  const { messages, content } = page;
  const worded = messages.find((message) => isWorded(message) && message.block.role !== 'cell');
  if (!worded) return content.fields === 0 && content.media === 0 ? hintOnBarePage(page) : undefined;
  const { block, kind } = worded;
  const samples = content.blocks.filter(({ role }) => role === 'code');
  if (!samples.every((sample) => isTrace(sample, page))) return undefined;
  const isUnderTitle = content.blocks.slice(0, content.blocks.indexOf(block)).some(({ role }) => role === 'heading');
  if (kind === 'diagnostic' && block.role === 'code' && isUnderTitle && !rootCauseOf(page)) return undefined;

  const prose = otherProse(page);
  // A trace is longer than the part of it that a view keeps, so its length says nothing.
  if (samples.length > 0 && prose.length === 0 && content.blocks.length <= samples.length + 3) return worded;
  const following = prose.filter((other) => content.blocks.indexOf(other) > content.blocks.indexOf(block));
  const asides = kind === 'failure' ? asidesIn(block) : [];
  const isExplained = (isUnderTitle || isSubject(block, page)) && wordiness([...asides, ...following]) > SENTENCE_CHARS;
  return hasLittleElse(page) && (!isExplained || (block.afterError && rootCauseOf(page))) ? worded : undefined;
}

/** Signs too weak for any page but one that says nothing else: an error's class, the bare word, "try again later". */
function hintOnBarePage(page: Page): Message | undefined {
  const { messages, content, view } = page;
  if (view.codeBlocks > 0 || !hasLittleElse(page)) return undefined;
  const retry = messages.find(({ block }) => saysRetryLater(block.text));
  if (retry && !isSearch(page.visit.finalUrl)) return retry;
  const named = messages.find(({ block }) => block.alarm === 'named' && block.role !== 'cell');
  if (named && isThin(page) && !isSubject(named.block, page)) return named;
  const [title, ...rest] = content.blocks;
  const isAllAdvice = rest.length <= MAX_WAYS_OUT && otherProse(page).every((block) => block === title);
  const isTitleOfError =
    title && title.role !== 'link' && wordiness([title]) <= SENTENCE_CHARS && saysErrorWord(title.text);
  return isTitleOfError && isAllAdvice && !isSubject(title, page) ? { block: title, kind: 'marked' } : undefined;
}

/** What a message's own block says beyond the failure and the advice. */
function asidesIn({ text }: Block): Pick<Block, 'text'>[] {
  const sentences = text.split(/(?<=[.!] |[。！])/).slice(1);
  return sentences.filter((one) => !saysFailure(one) && !saysAdvice(one)).map((one) => ({ text: one }));
}

function isTrace(sample: Block, { messages }: Page): boolean {
  return messages.some(({ block }) => block === sample) || /\bat .+:\d+|\bline \d+/.test(sample.text);
}

/** A page whose address names its title is about that subject. */
function isSubject(block: Block, { visit, content }: Page): boolean {
  const name = spoken(segmentsOf(routePath(new URL(visit.finalUrl))).at(-1) ?? '');
  const isTitle = content.blocks.find(({ role }) => role === 'heading') === block;
  return isTitle && name !== '' && name.split(' ').every((word) => block.text.toLowerCase().includes(word));
}

/** An error boundary around one part of the page, or a server's complaint printed into the middle of it. */
function inPlaceOfPart(page: Page): Message | undefined {
  const { messages, render, content } = page;
  const kind = rootCauseOf(page)?.kind;
  const hasCrashed = kind === 'exception' || kind === 'logged' || kind === 'script';
  // The message of a widget whose request failed is judged with that request.
  const isOfRequest = render.requests.some((one) => hasFailed(one) && one.drewLater && purposeOf(one) === 'data');
  if (isOfRequest) return undefined;
  return messages.find((message) => {
    const { role, text, alarm, afterError } = message.block;
    if (role === 'code' || role === 'cell' || message.kind === 'not-found' || message.kind === 'advice') return false;
    if (message.kind === 'diagnostic' && alarm && role !== 'heading' && !isDocumented(message.block, page)) return true;
    if (!hasCrashed || !afterError || text.length > MAX_FALLBACK_CHARS) return false;
    const isTitle = role === 'heading' && content.blocks[0] === message.block;
    return !isTitle && (alarm !== undefined || isWorded(message));
  });
}

/** It stands beside code other than its own trace, or the page goes on to explain both. */
function isDocumented(message: Block, page: Page): boolean {
  const { blocks } = page.content;
  const code = blocks.filter(({ role }) => role === 'code');
  const following = blocks.slice(blocks.indexOf(message)).filter(({ role, alarm }) => !role && !alarm);
  return code.some((sample) => !isTrace(sample, page)) || (code.length > 0 && wordiness(following) > SENTENCE_CHARS);
}

/** In any language: a framework caught an exception, logged it, and drew a line or two in place of the page. */
function fallbackAfterCrash(page: Page): string | undefined {
  const { content, render, messages } = page;
  const rootCause = rootCauseOf(page);
  if (!rootCause || rootCause.kind === 'request' || rootCause.kind === 'blocked') return undefined;
  if (content.fields > 0 || content.loader || !hasLittleElse(page)) return undefined;
  const marked = messages.find(({ block, kind }) => block.afterError && (kind === 'marked' || kind === 'advice'));
  if (marked) return marked.block.text;
  const wasCaught = rootCause.kind === 'logged' && render.exceptions.length === 0 && BUG.test(rootCause.cause);
  const drawn = content.blocks.find(({ afterError, role }) => afterError && role !== 'link');
  return wasCaught && content.media === 0 ? drawn?.text : undefined;
}
