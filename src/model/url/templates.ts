import { remembered } from '../../util/remembered.js';
import { withoutLanguage } from './language.js';
import {
  decoded,
  isIdentifier,
  isTrackingParameter,
  matrixOf,
  parametersOf,
  pathTemplate,
  routeOf,
  routePath,
  segmentsOf,
  spelledAsRoute,
  withoutMatrix,
} from './url.js';

/** Names a URL's template, such as `https://example.com/blog/:slug` or `https://example.com/index.php?action=edit&id`. */
export type TemplateOf = (url: string | URL) => string;

/** From this many names side by side, they are records and not sections. The top level holds more sections than others. */
const MANY = { phrases: 4, names: 8, top: 30 };
/** A name with this many pages below it is a section. Among records it takes more: a record has tabs of its own. */
const SECTION_PAGES = { usually: 4, amongRecords: 12 };
/**
 * A parameter with no more values than this, all of them words, chooses a screen and not a record. One that stands in
 * for the path of a front controller may have as many as a top level has sections, and a menu vouches for more.
 */
const MAX_SCREENS = { usually: 8, asPath: MANY.top, inMenu: 100 };

/** Below this many segments, all names count as records. */
const MAX_DEPTH = 32;

const RECORD = { id: ':id', slug: ':slug' };
const NUMBERED = /^\d+[-_]|[-_]\d+$/;
const PHRASE = /[^-_\s][-_\s]+[^-_\s]/;
const SCRIPT = /\.(php|aspx?|jsp|cgi|cfm|do)$/i;
const FRONT_CONTROLLER = /^(index|default)\.\w+$/i;
const WORD = /^\/?[a-z]([a-z_/.-]|:id)*$/i;
/** These change how a page is shown or where it leads back to. No other fact tells so before the page is opened. */
const PRESENTATION =
  /^_?(sort|order|dir(ection)?$|limit$|offset$|per[-_]?page|page[-_]?size|return|redirect|back|next$|continue$|ref(err?er)?$|from$)|(sort|order_?by|referer|nonce)$/i;
const PAGING = /^(pg|page|paged|page_?n(o|um(ber)?)|start)$/i;

/** One place in the tree of paths. */
interface Node {
  /** What each name that was seen here stands for: itself, or a record. */
  names: Map<string, string>;
  children: Map<string, Node>;
  isTop: boolean;
  /** The choices that name a screen, such as `action=edit`. */
  screens?: Set<string>;
}

interface Address {
  segments: string[];
  parameters: [string, string][];
  inMenu?: boolean;
}

/** A small site's templates are learnt anew for every page, each time from all its URLs. */
const addressOf = remembered(parseAddress, 2000);

/**
 * Learns from a site's URLs which of their parts name a record. Language prefixes, sort orders, paging and return
 * addresses make no template. The result does not depend on the order of `urls`, and can name URLs that are not among them.
 * `menu` has those of them that the site's menus link to.
 */
export function learnTemplates(urls: Iterable<string | URL>, menu?: ReadonlySet<string | URL>): TemplateOf {
  const addresses = Array.from(urls, (url) => (menu?.has(url) ? { ...addressOf(url), inMenu: true } : addressOf(url)));
  const root = grow(addresses, 0, true);
  return (url) => {
    const { segments, parameters } = addressOf(url);
    let node: Node | undefined = root;
    const names = segments.map((segment, depth) => {
      const name = node?.names.get(segment) ?? (depth === 0 || node?.isTop ? segment : unseen(segment, node));
      node = node?.children.get(name);
      return name;
    });
    const path = names.join('/').replace(/(?<=\/[^/:]+:)\//g, '');
    const query = parameters.map(([name, value]) =>
      node?.screens?.has(`${name}=${value}`) ? `${name}=${value}` : name,
    );
    return `${path}${names.length === 1 ? '/' : ''}${query.length > 0 ? '?' : ''}${[...new Set(query)].sort().join('&')}`;
  };
}

function unseen(segment: string, node: Node | undefined): string {
  return segment === RECORD.id && !node?.children.has(RECORD.slug) ? RECORD.id : RECORD.slug;
}

function parseAddress(address: string | URL): Address {
  const url = spelledAsRoute(typeof address === 'string' ? new URL(address) : address);
  const path = segmentsOf(withoutLanguage(withoutMatrix(url.pathname)));
  const route = routeOf(url) === '' ? [] : ['#', ...segmentsOf(withoutLanguage(withoutMatrix(routePath(url))))];
  // A wiki's `Category:Tea` lies in a namespace as another site's page lies in a folder.
  const names = [...path, ...route].flatMap((name) => decoded(name).split(/(?<=^\p{L}[\p{L}_]*:)(?=.)/u));
  const isShown = ([name, value]: [string, string]) =>
    !(isTrackingParameter(name) || PRESENTATION.test(name) || (PAGING.test(name) && /^\d*$/.test(value)));
  return {
    segments: [url.origin, ...names.map((name) => (isNumbered(name) ? RECORD.id : name))],
    parameters: [...matrixOf(url), ...parametersOf(url)]
      .filter(isShown)
      .map(([name, value]) => [name, value.includes('/') ? pathTemplate(value) : value]),
  };
}

function isNumbered(segment: string): boolean {
  const name = segment.replace(/\.\w+$/, '');
  return /\d/.test(name) && (isIdentifier(name) || NUMBERED.test(name));
}

/** `members` share their first `depth` segments, once those are generalised. */
function grow(members: Address[], depth: number, isTop: boolean): Node {
  const here = members.filter(({ segments }) => segments.length === depth);
  const deeper = members.filter(({ segments }) => segments.length > depth);
  const counts = new Map<string, number>();
  for (const { segments } of deeper) {
    const name = segments[depth] as string;
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  const records = depth === 0 ? new Set<string>() : recordsAmong(counts, isTop);
  const names = new Map([...counts.keys()].map((name) => [name, records.has(name) ? RECORD.slug : name]));
  const groups = new Map<string, Address[]>();
  for (const member of deeper) {
    const name = names.get(member.segments[depth] as string) as string;
    if (!groups.get(name)?.push(member)) groups.set(name, [member]);
  }
  // The top level of a site that lies below a path is the first that has a page or a choice.
  const isAboveTop = depth === 0 || (isTop && here.length === 0 && groups.size === 1);
  const children = new Map<string, Node>();
  for (const [name, group] of groups) {
    if (depth < MAX_DEPTH) children.set(name, grow(group, depth + 1, isAboveTop || name === '#'));
  }
  return { names, children, isTop, screens: here.some(hasQuery) ? screensOf(here, isTop) : undefined };
}

function recordsAmong(counts: Map<string, number>, isTop: boolean): Set<string> {
  const all = [...counts.keys()].filter((name) => name !== '#' && !name.endsWith(':') && !SCRIPT.test(name));
  const below = (pages: number) => all.filter((name) => (counts.get(name) as number) < pages);
  const names = all.filter((name) => name !== RECORD.id);
  const small = below(SECTION_PAGES.usually).filter((name) => name !== RECORD.id);
  const phrases = small.filter((name) => PHRASE.test(name));
  if (isTop) {
    if (names.length - small.length >= MANY.top) return new Set(names);
    if (small.length - phrases.length >= MANY.top) return new Set(small);
    return new Set(phrases.length >= MANY.names ? phrases : []);
  }
  if (names.length >= MANY.top) return new Set(all);
  if (small.length < MANY.names && phrases.length < MANY.phrases) return new Set();
  return new Set([RECORD.id, ...(small.length * 2 >= names.length ? below(SECTION_PAGES.amongRecords) : small)]);
}

function hasQuery({ parameters }: Address): boolean {
  return parameters.length > 0;
}

/** `pages` share their path. */
function screensOf(pages: Address[], isTop: boolean): Set<string> {
  const valuesOf = (isChosen: (page: Address, name: string, value: string) => boolean) => {
    const values = new Map<string, Set<string>>();
    for (const page of pages) {
      for (const [name, value] of page.parameters) {
        if (isChosen(page, name, value)) values.set(name, (values.get(name) ?? new Set<string>()).add(value));
      }
    }
    return [...values];
  };
  const all = valuesOf(() => true);
  const varying = new Set(all.flatMap(([name, { size }]) => (size > 1 ? name : [])));
  const decidesAlone = ({ parameters }: Address, name: string) =>
    parameters.every(([other]) => other === name || !varying.has(other));
  const isFront = isTop || FRONT_CONTROLLER.test(pages[0]?.segments.at(-1) ?? '');
  const asPath = valuesOf(
    (page, name, value) => isFront && WORD.test(value) && (value.includes('/') || decidesAlone(page, name)),
  );
  const inMenu = valuesOf((page, name, value) => page.inMenu === true && WORD.test(value) && decidesAlone(page, name));
  const screens = [
    ...all.filter(([, values]) => values.size <= MAX_SCREENS.usually && [...values].every((one) => WORD.test(one))),
    ...asPath.filter(([, { size }]) => size <= MAX_SCREENS.asPath),
    ...inMenu.filter(([, { size }]) => size <= MAX_SCREENS.inMenu),
  ];
  return new Set(screens.flatMap(([name, values]) => Array.from(values, (value) => `${name}=${value}`)));
}
