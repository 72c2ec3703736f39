import { MAX_LINKS_PER_PAGE } from '../../../model/limits.js';
import type { Link, LinkKind } from '../../../model/visit.js';
import { Set, URL } from './natives.js';
import { tidy } from './text.js';
import { isShown } from './visibility.js';

export const LINKING =
  'a, area, form, [formaction], iframe, frame, meta[http-equiv="refresh" i], img, image, source, video, audio, track, ' +
  'embed, object, input[type="image"], script[src], link[href], [style*="url("]';

const NAVIGATION = 'nav, header, [role="navigation"], [role="banner"]';
const KIND_OF_REL: [RegExp, LinkKind][] = [
  [/\bstylesheet\b/i, 'style'],
  [/icon\b/i, 'icon'],
  [/\bmodulepreload\b/i, 'script'],
];

type Reference = [kind: LinkKind, href: string | null | undefined, extra?: Partial<Link>];

/** Every http(s) reference of these elements, each combination of kind, URL and text once. */
export function collectLinks(elements: Element[]): Link[] {
  const links: Link[] = [];
  const seen = new Set<string>();
  for (const element of elements) {
    for (const link of linksOf(element)) {
      const key = `${link.kind} ${link.method} ${link.url} ${link.text}`;
      if (seen.has(key)) continue;
      seen.add(key);
      if (link.kind === 'anchor' && element.closest(NAVIGATION)) link.inNavigation = true;
      if (links.push(link) > MAX_LINKS_PER_PAGE) return links;
    }
  }
  return links;
}

export function linksOf(element: Element): Link[] {
  const links: Link[] = [];
  for (const [kind, href, extra] of referencesOf(element)) {
    if (typeof href !== 'string' || (href.trim() === '' && kind !== 'anchor')) continue;
    const url = extra?.url ?? resolve(href, element);
    if (/^https?:/.test(url)) links.push({ kind, text: '', href: tidy(href), ...extra, url });
  }
  return links;
}

function referencesOf(element: Element): Reference[] {
  const attribute = (name: string): string | null => element.getAttribute(name);
  const references = ownReferences(element, attribute);
  for (const [, , url] of attribute('style')?.matchAll(/url\(\s*(["']?)([^"')#][^"')]*)\1\s*\)/g) ?? []) {
    references.push(['image', url]);
  }
  return references;
}

function ownReferences(element: Element, attribute: (name: string) => string | null): Reference[] {
  switch (element.localName) {
    case 'a':
    case 'area': {
      const method = (attribute('data-method') ?? attribute('data-turbo-method'))?.toLowerCase();
      const extra = { text: textOf(element), method: method === 'get' ? undefined : method };
      // The element's own property encodes the query in the page's encoding, as a click would.
      const { href } = element as HTMLAnchorElement;
      const url = typeof href === 'string' ? href : undefined;
      return [['anchor', attribute('href') ?? attribute('xlink:href'), { ...extra, url }]];
    }
    case 'form':
      return formReference(
        attribute('action'),
        attribute('method'),
        tidy(attribute('aria-label') ?? attribute('name')),
      );
    case 'iframe':
    case 'frame':
      return isShown(element) ? [['frame', attribute('src'), { text: tidy(attribute('title')) }]] : [];
    case 'meta':
      return [['refresh', /^[\s\d.]*[;,]\s*(?:url\s*=\s*)?(["']?)(.+?)\1\s*$/i.exec(attribute('content') ?? '')?.[2]]];
    case 'img':
    case 'image':
    case 'source': {
      const kind = element.closest('video, audio') ? 'media' : 'image';
      const urls = [
        attribute('src') ?? attribute('href') ?? attribute('xlink:href'),
        ...candidatesOf(attribute('srcset')),
      ];
      return urls.map((url) => [kind, url, { text: tidy(attribute('alt')) }]);
    }
    case 'video':
    case 'audio':
    case 'track':
    case 'embed':
    case 'object':
      return [
        ['media', attribute('src') ?? attribute('data')],
        ['image', attribute('poster')],
      ];
    case 'script':
      return [['script', attribute('src')]];
    case 'link': {
      const kind = KIND_OF_REL.find(([rel]) => rel.test(attribute('rel') ?? ''))?.[1];
      return kind ? [[kind, attribute('href')]] : [];
    }
    case 'input':
    case 'button': {
      const method = attribute('formmethod') ?? (element as HTMLButtonElement).form?.getAttribute('method');
      const image: Reference = ['image', attribute('src'), { text: tidy(attribute('alt')) }];
      return [image, ...formReference(attribute('formaction'), method, textOf(element) || tidy(attribute('value')))];
    }
    default:
      return [];
  }
}

function formReference(action: string | null, given: string | null | undefined, text: string): Reference[] {
  const method = given?.toLowerCase();
  return method === 'dialog' ? [] : [['form', action, { text, method: method === 'post' ? method : undefined }]];
}

/** A URL in a srcset may itself hold commas; only white space or a final comma ends it. */
function candidatesOf(srcset: string | null): string[] {
  return [...(srcset ?? '').matchAll(/[\s,]*(\S*[^\s,])(?:,+(?=\s|$)|[^,]*)/g)].map((match) => match[1] as string);
}

function textOf(element: Element): string {
  const labelled = (): string | null | undefined =>
    element.getAttribute('aria-label') ??
    element.getAttribute('alt') ??
    element.querySelector('img[alt]')?.getAttribute('alt') ??
    element.getAttribute('title');
  return tidy(element.textContent) || tidy(labelled());
}

export function resolve(href: string, { baseURI }: Node): string {
  return URL.canParse(href, baseURI) ? new URL(href, baseURI).href : '';
}
