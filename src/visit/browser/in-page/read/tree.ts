import { WeakMap, wrap } from '../natives.js';
import { watchTree } from '../watch/activity.js';

const shadowRoots = new WeakMap<Element, ShadowRoot>();

export function watchShadowRoots(): void {
  wrap(Element.prototype, 'attachShadow', (proceed) => adoptShadowRoot(proceed()));
}

export function adoptShadowRoot(root: ShadowRoot): ShadowRoot {
  shadowRoots.set(root.host, root);
  watchTree(root);
  return root;
}

/** Open or closed. */
export function shadowRootOf(element: Element): ShadowRoot | undefined {
  return element.shadowRoot ?? shadowRoots.get(element);
}

/** Undefined for another origin's frame. */
export function frameDocumentOf(element: Element): Document | undefined {
  return (element as HTMLIFrameElement).contentDocument ?? undefined;
}

/** The document, then every shadow root and readable frame in it. */
export function allRoots(): (Document | ShadowRoot)[] {
  const roots: (Document | ShadowRoot)[] = [document];
  for (const root of roots) {
    for (const element of root.querySelectorAll('*')) {
      const inner = shadowRootOf(element) ?? frameDocumentOf(element);
      if (inner) roots.push(inner);
    }
  }
  return roots;
}

export function queryAll(selector: string, roots = allRoots()): Element[] {
  return roots.flatMap((root) => [...root.querySelectorAll(selector)]);
}

export function parentOf(element: Element): Element | undefined {
  return element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host;
}
