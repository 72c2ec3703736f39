import { type Content, contentOf, isLabel } from '../../model/content.js';
import { firstPartyTest } from '../../model/party.js';
import type { RuleId } from '../../model/rule-ids.js';
import { type Signature, signatureKey } from '../../model/signature.js';
import type { Block, Expectation, Hole, Loader, View } from '../../model/view.js';
import type { Render, Visit } from '../../model/visit.js';
import type { Problem, RuleInfo } from '../rule.js';
import { type Message, messagesIn } from './messages.js';
import { furnitureKey, type Norms } from './norms.js';

/** One rendered visit, with all that the rules want to know of it. */
export interface Page {
  visit: Visit;
  render: Render;
  /** Without the holes and loaders that are normal on this site. */
  view: View;
  content: Content;
  /** Text in the content area or a dialog that looks like a report of failure, the surest first. */
  messages: Message[];
  /** What the configuration expects of it. */
  expectations: Expectation[];
  norms: Norms;
  /** What it held in the baseline, if it was healthy there. */
  before?: Signature;
  isOwn(url: string): boolean;
}

export interface PageRule<Id extends RuleId = RuleId> extends RuleInfo<Id> {
  /** It says why a page is broken. The first such rule that does speaks for the page, so that one fault is one finding. */
  isDiagnosis?: boolean;
  check?(page: Page): Problem[];
  /** For a page that could not be read, or an answer that was no page. */
  checkUnread?(visit: Visit): Problem[];
}

export function pageOf(visit: Visit, norms: Norms, expectations: Expectation[]): Page | undefined {
  const { render } = visit;
  if (!render) return undefined;
  const isUnusual = (thing: Hole | Loader): boolean => !norms.furniture.has(furnitureKey(thing));
  const { holes, loaders } = render.view;
  const view = { ...render.view, holes: holes.filter(isUnusual), loaders: loaders.filter(isUnusual) };
  const content = contentOf(view, norms.layout);
  const dialog = content.overlay.filter(({ overlay }) => overlay === 'dialog');
  const messages = messagesIn([...content.blocks, ...dialog]);
  const before = norms.signatures[signatureKey(visit.url)];
  const isOfPage = firstPartyTest([visit.finalUrl]);
  const isOwn = (url: string): boolean => isOfPage(url) || norms.isOwn(url);
  return { visit, render, view, content, messages, expectations, norms, before, isOwn };
}

/** About two sentences: what an error page says beside its message, and less than any page about errors. */
const LITTLE_PROSE_CHARS = 140;
/** A few ways out, such as "Home" and "Try again". More make a list of contents. */
const FEW_LABELS = 8;

/** Whether the page has next to nothing to offer, its messages aside. */
export function hasLittleElse(page: Page, maxProseChars = LITTLE_PROSE_CHARS): boolean {
  const { content } = page;
  const unkeptChars = content.chars - content.blocks.reduce((sum, { text }) => sum + text.length, 0);
  const labels = content.blocks.filter(({ role }) => role === 'link' || role === 'heading');
  const isBrief = wordiness(otherProse(page)) + unkeptChars <= maxProseChars;
  return isBrief && labels.length <= FEW_LABELS && content.media <= 1 && content.fields <= 1;
}

/** The text that is neither a label nor part of an error message. */
export function otherProse({ content, messages }: Page): Block[] {
  const isMessage = (block: Block): boolean => messages.some((one) => one.block === block && one.kind !== 'marked');
  return content.blocks.filter((block) => !isLabel(block) && !isMessage(block));
}

/** Length in the characters of an alphabet, of which one ideograph or syllable says about as much as two. */
export function wordiness(blocks: Pick<Block, 'text'>[]): number {
  return blocks.reduce((sum, { text }) => sum + text.replace(/[\u2e80-\ud7ff]/g, '..').length, 0);
}

export function quote(text: string, maxLength = 100): string {
  return `"${text.length > maxLength ? `${text.slice(0, maxLength - 1)}…` : text}"`;
}
