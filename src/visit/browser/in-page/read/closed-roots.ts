import { getComputedStyle } from '../natives.js';
import { shadowRootOf } from './tree.js';

// The parser attaches the root of a <template shadowrootmode="closed"> with no call that a script could watch.

/** Beside custom elements, these may have a shadow root. */
const HOST_TAG = /^(article|aside|blockquote|body|div|footer|h[1-6]|header|main|nav|p|section|span)$/;
/** Anything lower is a rule or a spacer. */
const MIN_HEIGHT_PX = 6;
const MAX_ICON_PX = 48;

let hasAnswered = false;

/** Whether some element looks as if it had a root that the agent does not know. True at most once. */
export function suspectsClosedRoot(): boolean {
  if (hasAnswered || document.readyState === 'loading') return false;
  hasAnswered = true;
  return holdsSuspect(document);
}

function holdsSuspect(root: ParentNode): boolean {
  for (const element of root.querySelectorAll('*')) {
    const inner = shadowRootOf(element);
    if (inner ? holdsSuspect(inner) : looksLikeHost(element)) return true;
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
  return width > 0 && height >= MIN_HEIGHT_PX && !(width <= MAX_ICON_PX && isPainted(element));
}

function isPainted(element: Element): boolean {
  const { backgroundImage, maskImage } = getComputedStyle(element);
  const contents = ['::before', '::after'].map((pseudo) => getComputedStyle(element, pseudo).content);
  return [backgroundImage, maskImage, ...contents].some((value) => value !== 'none');
}
