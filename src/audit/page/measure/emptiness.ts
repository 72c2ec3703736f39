import { type Content, isLabel } from '../../../model/content/content.js';
import type { Block } from '../../../model/view.js';
import type { Message } from './messages.js';

/** The head of a table and a line that says it is empty, or an apology with its advice. */
export const LITTLE_TEXT_CHARS = 200;
/** An illustration, and a search box with a filter or two. */
const FEW = { media: 1, fields: 3 };

/** The one measure of a page with next to nothing to offer. Titles, links, buttons and `messages` do not count. */
export function isNearlyEmpty(content: Content, messages: Message[] = []): boolean {
  const prose = content.blocks.filter((block) => !isLabel(block) && !messages.some((one) => one.block === block));
  const unstoredChars = content.chars - content.blocks.reduce((sum, { text }) => sum + text.length, 0);
  const hasFewObjects = content.media <= FEW.media && content.fields <= FEW.fields;
  return hasFewObjects && lengthOf(prose) + unstoredChars <= LITTLE_TEXT_CHARS;
}

/** In the characters of an alphabet, of which one ideograph or syllable says about as much as two. */
export function lengthOf(blocks: Pick<Block, 'text'>[]): number {
  return blocks.reduce((sum, { text }) => sum + text.replace(/[\u2e80-\ud7ff]/g, '..').length, 0);
}
