import { allRoots, shadowRootOf } from './tree.js';

// The parser attaches the root of a <template shadowrootmode="closed"> with no call that a script could watch.

/** Beside custom elements, these may have a shadow root. */
const HOST_TAG = /^(article|aside|blockquote|body|div|footer|h[1-6]|header|main|nav|p|section|span)$/;
/** Anything lower is a rule or a spacer. */
const MIN_HEIGHT_PX = 6;

let hasAnswered = false;

/** Whether some element looks as if it had a root that the agent does not know. True at most once. */
export function suspectsClosedRoot(): boolean {
  if (hasAnswered || document.readyState === 'loading') return false;
  hasAnswered = true;
  for (const root of allRoots()) {
    for (const element of root.querySelectorAll('*')) if (looksLikeHost(element) && !shadowRootOf(element)) return true;
  }
  return false;
}

function looksLikeHost(element: Element): boolean {
  const tag = element.localName;
  if (tag.includes('-')) return true;
  if (!HOST_TAG.test(tag)) return false;
  const child = element.firstElementChild;
  if (child) return child.hasAttribute('slot');
  if (/\S/.test(element.textContent ?? '')) return false;
  const { width, height } = element.getBoundingClientRect();
  return width > 0 && height >= MIN_HEIGHT_PX;
}
