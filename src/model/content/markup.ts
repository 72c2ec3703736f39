import { MAX_TEXT_LENGTH } from '../limits.js';
import type { LinkKind } from '../link.js';

// What HTML means, for readers with and without a DOM.

/** An element, as far as its references depend on it. */
export interface Markup {
  tag: string;
  attribute(name: string): string | null | undefined;
  /** Its text, or else its label. */
  text(): string;
  isShown(): boolean;
  /** It lies in a `<video>` or an `<audio>`. */
  isInMedia(): boolean;
  /** The method attribute of the form that it belongs to. */
  formMethod(): string | null | undefined;
}

export interface Reference {
  kind: LinkKind;
  href: string;
  text: string;
  method?: string;
  confirms?: boolean;
}

export const INLINE_TAGS: ReadonlySet<string> = new Set(
  'a span b i em strong code small sub sup u s mark abbr cite q time kbd samp tt var font bdi wbr del ins slot'.split(
    ' ',
  ),
);

/** A table may have such a form in each row, as a button. */
export const MAX_BARE_FORMS = 20;

const KIND_OF_REL: [RegExp, LinkKind][] = [
  [/\bstylesheet\b/i, 'style'],
  [/icon\b/i, 'icon'],
  [/\bmodulepreload\b/i, 'script'],
];
const HTMX_METHODS = ['post', 'put', 'patch', 'delete'].map((method) => [`hx-${method}`, method] as const);
const CONFIRMING = ['data-confirm', 'data-turbo-confirm', 'hx-confirm'];
const CSS_URL = /url\(\s*(?:"([^"]*)"|'([^']*)'|([^"'()\s]+)\s*\))/g;
/** Most texts have nothing to fold, and looking is far cheaper than replacing. */
const UNFOLDED = /[^\S ]|\u200b| {2}/;
const MAY_HAVE_CAPITAL = /[A-Z\u0080-\uffff]/;
const LAYOUT_TAG = /^(header|nav|aside|footer)$/;
const LAYOUT_ROLE = /^(banner|navigation|complementary|contentinfo|search|menubar)$/;
const LAYOUT_NAME =
  /(^|\s)((site|page|main|app|top|global)[-_]?)?(header|footer|masthead|nav(bar|igation)?|sidebar|topbar|menu)(\s|$)/;
/** Names of things that belong to the site's layout even inside `<main>`. */
export const ALWAYS_LAYOUT_NAME =
  /breadcrumb|cookie[-_]?(banner|bar|notice|consent)|consent[-_]?(banner|sdk)|(^|\s)skip[-_]/;

/** An element's class and id, in lower case, with camelCase split by hyphens. */
export function namesFrom(classes: string | null | undefined, id: string | null | undefined): string {
  if (!classes && !id) return '';
  const names = `${classes ?? ''} ${id ?? ''}`;
  return MAY_HAVE_CAPITAL.test(names) ? names.replace(/([a-z])([A-Z])/g, '$1-$2').toLowerCase() : names;
}

/** `names` comes from `namesFrom`. */
export function callsItselfLayout(tag: string, role: string | null | undefined, names: string): boolean {
  return LAYOUT_TAG.test(tag) || LAYOUT_ROLE.test(role ?? '') || LAYOUT_NAME.test(names);
}

const MENU_NAME = /(nav|navbar|navigation|menu|tabs|tabbar|tablist|sidebar)([-_]?(item|link|list))?(\s|$)/i;
/** A link belongs to a menu that is at most this many elements around it. Further out, the name is a wrapper's. */
export const MENU_REACH = 4;

export function callsItselfMenu(
  tag: string,
  role: string | null | undefined,
  classes: string | null | undefined,
): boolean {
  if (tag === 'body' || tag === 'html') return false;
  return role === 'tablist' || role === 'menu' || role === 'menubar' || (!!classes && MENU_NAME.test(classes));
}

/** Folds white space and cuts to the length that a visit keeps. */
export function tidy(text: string | null | undefined, maxLength = MAX_TEXT_LENGTH): string {
  if (!text) return '';
  const folded = UNFOLDED.test(text) ? text.replace(/[\s\u200b\ufeff]+/g, ' ') : text;
  return folded.trim().slice(0, maxLength);
}

/** What the element refers to, as written. Only an anchor's reference may be empty. */
export function referencesOf(element: Markup): Reference[] {
  const references: Reference[] = [];
  const add: Add = (kind, href, text = '', method, confirms) => {
    if (typeof href === 'string' && (kind === 'anchor' || href.trim() !== '')) {
      references.push({ kind, href, text, method, confirms });
    }
  };
  READERS.get(element.tag)?.(element, add);
  for (const [, double, single, bare] of element.attribute('style')?.matchAll(CSS_URL) ?? []) {
    const href = double ?? single ?? bare;
    if (!href?.startsWith('#')) add('image', href);
  }
  return references;
}

/** Any other element refers to something only through its style. */
export function isLinkingTag(tag: string): boolean {
  return READERS.has(tag);
}

type Add = (
  kind: LinkKind,
  href: string | null | undefined,
  text?: string,
  method?: string,
  confirms?: boolean,
) => void;
type Reader = (element: Markup, add: Add) => void;

const READERS = new Map(
  Object.entries<Reader>({
    'a area': readAnchor,
    'img image source': readImage,
    'input button': readControl,
    form({ attribute }, add) {
      addForm(add, attribute('action'), attribute('method'), tidy(attribute('aria-label') ?? attribute('name')));
    },
    'iframe frame'({ attribute, isShown }, add) {
      if (isShown()) add('frame', attribute('src'), tidy(attribute('title')));
    },
    meta({ attribute }, add) {
      if (attribute('http-equiv')?.toLowerCase() === 'refresh') add('refresh', refreshTarget(attribute('content')));
    },
    'video audio track embed object'({ attribute }, add) {
      add('media', attribute('src') ?? attribute('data'));
      add('image', attribute('poster'));
    },
    script: ({ attribute }, add) => add('script', attribute('src')),
    link({ attribute }, add) {
      const kind = KIND_OF_REL.find(([rel]) => rel.test(attribute('rel') ?? ''))?.[1];
      if (kind) add(kind, attribute('href'));
    },
  }).flatMap(([tags, reader]) => tags.split(' ').map((tag) => [tag, reader] as const)),
);

function readAnchor({ attribute, text }: Markup, add: Add): void {
  const named =
    attribute('data-method') ??
    attribute('data-turbo-method') ??
    attribute('data-ajax-method') ??
    attribute('up-method');
  const method = named?.toLowerCase() ?? HTMX_METHODS.find(([name]) => typeof attribute(name) === 'string')?.[1];
  const confirms = CONFIRMING.some((name) => attribute(name)) || /\bconfirm\w*\(/i.test(attribute('onclick') ?? '');
  add(
    'anchor',
    attribute('href') ?? attribute('xlink:href'),
    text(),
    method === 'get' ? undefined : method || undefined,
    confirms || undefined,
  );
}

function readImage({ attribute, isInMedia }: Markup, add: Add): void {
  const kind = isInMedia() ? 'media' : 'image';
  const alt = tidy(attribute('alt'));
  add(kind, attribute('src') ?? attribute('href') ?? attribute('xlink:href'), alt);
  // A URL in a srcset may itself hold commas; only white space or a final comma ends it.
  for (const [, url] of attribute('srcset')?.matchAll(/([^\s,](?:\S*[^\s,])?)(?:,+(?=\s|$)|[^,]*)/g) ?? [])
    add(kind, url, alt);
}

function readControl({ attribute, text, formMethod }: Markup, add: Add): void {
  if (attribute('type')?.toLowerCase() === 'image') add('image', attribute('src'), tidy(attribute('alt')));
  addForm(add, attribute('formaction'), attribute('formmethod') ?? formMethod(), text() || tidy(attribute('value')));
}

function addForm(add: Add, action: string | null | undefined, given: string | null | undefined, text: string): void {
  const method = given?.toLowerCase();
  // A browser knows only GET and POST, but a script that takes the form over sends what it says.
  if (method !== 'dialog')
    add('form', action, text, /^(post|put|patch|delete)$/.test(method ?? '') ? method : undefined);
}

function refreshTarget(content: string | null | undefined): string | undefined {
  return /^[\d.]*[;, ] ?[;,]? ?(?:url ?= ?)?(["']?)(.+?)\1$/i.exec(tidy(content, Number.POSITIVE_INFINITY))?.[2];
}
