import type { Block, View } from '../view.js';
import { answerIn, asksForConsent } from './consent.js';

/** How many runs of text before a control may hold the question that it answers. */
const NEAR_BLOCKS = 6;
/** A page that says no more than this may be nothing but the question. */
const MAX_WALL_CHARS = 1500;

/** The text with which a page asks for consent to cookies or tracking, if it seems to. */
export function consentRequestIn({ blocks }: View): string | undefined {
  const textOf = (some: Block[]) => some.map(({ text }) => text).join(' ');
  const overlay = textOf(blocks.filter((block) => block.overlay));
  if (asksForConsent(overlay, true)) return overlay;
  for (const [index, { role, text }] of blocks.entries()) {
    if (role !== 'button' && role !== 'link' && !answerIn(text)) continue;
    // Controls side by side are one run of text.
    const offersAnswer = answerIn(text) ?? (role === 'button' && text.split(' ').some((word) => answerIn(word)));
    const near = offersAnswer ? textOf(blocks.slice(Math.max(0, index - NEAR_BLOCKS), index + 1)) : '';
    if (asksForConsent(near, false)) return near;
  }
  return undefined;
}

/** The request is all that the page has to say. */
export function isConsentWall(view: Pick<View, 'blocks' | 'chars'>): boolean {
  const text = view.blocks.flatMap(({ text, overlay, role }) => (overlay || role === 'link' ? [] : text)).join(' ');
  return view.chars <= MAX_WALL_CHARS && asksForConsent(text, false);
}
