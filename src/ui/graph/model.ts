import type { LinkedPages, ViewerPage } from '../../model/viewer-data.js';
import { originOf, shortUrl } from '../text.js';

export type NodeType = 'page' | 'file' | 'external' | 'error';

export interface Place {
  url: string;
  name: string;
  type: NodeType;
  depth: number;
  linksTo: Set<Place>;
}

/** One circle on the canvas: a single URL, or a section of several. */
export interface Group {
  label: string;
  places: Place[];
}

export interface Edge {
  from: number;
  to: number;
  links: number;
}

/** Beyond this, the layout crawls and the picture is a solid mesh. */
const EDGES_PER_NODE = 4;
const MIN_EDGES = 300;
/** How many runs of neighbours a long flat list is cut into. */
const RUNS = 24;

/** Every listed URL, and those that are linked but were not requested. */
export function placesOf({ startUrls, pages, links }: LinkedPages): Place[] {
  const origin = originOf(startUrls[0] ?? '');
  const ownOrigins = new Set(pages.filter(({ kind }) => kind === 'page').map(({ url }) => originOf(url)));
  const place = (url: string, type: NodeType, depth: number): Place => {
    const isForeign = type !== 'error' && !ownOrigins.has(originOf(url));
    return { url, name: shortUrl(url, origin), type: isForeign ? 'external' : type, depth, linksTo: new Set() };
  };
  const listed = pages.map((page) => place(page.url, typeOf(page), page.depth));
  const unlisted = new Map<string, Place>();
  for (const [index, outgoing] of links) {
    const from = listed[index] as Place;
    for (const [to, kind] of outgoing) {
      if (typeof to === 'string' && !unlisted.has(to)) {
        unlisted.set(to, place(to, kind === 'anchor' ? 'page' : 'file', from.depth + 1));
      }
      from.linksTo.add((typeof to === 'string' ? unlisted.get(to) : listed[to]) as Place);
    }
  }
  const byUrl = new Map(listed.map((listedPlace) => [listedPlace.url, listedPlace]));
  for (const { url, finalUrl } of pages) {
    const destination = finalUrl && byUrl.get(finalUrl);
    if (destination) byUrl.get(url)?.linksTo.add(destination);
  }
  return [...listed, ...unlisted.values()];
}

function typeOf({ classification, kind, status }: ViewerPage): NodeType {
  const isLoop = classification === 'redirect_issue' && (status === null || status >= 300);
  if (classification === 'broken' || classification === 'soft_failure' || isLoop) return 'error';
  return kind === 'resource' ? 'file' : kind;
}

/** At most `limit` groups, each smaller than the whole, so that opening one always leads further in. */
export function groupsOf(places: Place[], limit: number): Group[] {
  if (places.length <= limit) return places.map(alone);
  const sections = sectionsOf(places);
  if (sections.length <= limit) return sections;
  const bySize = sections.toSorted((a, b) => b.places.length - a.places.length);
  const kept = new Set(bySize.slice(0, limit - RUNS).filter((section) => section.places.length > 1));
  return [...kept, ...runsOf(sections.filter((section) => !kept.has(section)).flatMap((section) => section.places))];
}

function alone(place: Place): Group {
  return { label: place.name, places: [place] };
}

/** Splits at the first path segment in which the URLs differ. Other sites go together while the site's own are there. */
function sectionsOf(places: Place[]): Group[] {
  const hasOwn = places.some(({ name }) => name.startsWith('/'));
  const paths = places.map(({ name }) =>
    hasOwn && !name.startsWith('/') ? ['Other sites'] : (name.match(/^\w+:\/\/[^/]*|[/?#]*[^/?#]+|[/?#]+/g) ?? []),
  );
  const first = paths[0] as string[];
  let shared = 0;
  while (shared < first.length && paths.every((path) => path[shared] === first[shared])) shared++;
  const sections = new Map<string, Group>();
  for (const [index, path] of paths.entries()) {
    const label = path.slice(0, shared + 1).join('');
    const section = sections.get(label) ?? { label, places: [] };
    section.places.push(places[index] as Place);
    sections.set(label, section);
  }
  if (sections.size === 1) return runsOf(places);
  return [...sections.values()].map((section) => (section.places[1] ? section : alone(section.places[0] as Place)));
}

function runsOf(places: Place[]): Group[] {
  const { compare } = new Intl.Collator('en', { numeric: true });
  const sorted = places.toSorted((a, b) => compare(a.name, b.name));
  const size = Math.ceil(sorted.length / RUNS);
  return Array.from({ length: Math.ceil(sorted.length / size) }, (_, index) => {
    const run = sorted.slice(index * size, (index + 1) * size);
    return run[1] ? { label: `${run[0]?.name} …`, places: run } : alone(run[0] as Place);
  });
}

/** The links between groups. Of too many, each group keeps its way in from nearest the start; then the strongest stay. */
export function edgesOf(groups: Group[]): { edges: Edge[]; total: number } {
  const groupOf = new Map(groups.flatMap(({ places }, index) => places.map((place) => [place, index] as const)));
  const byPair = new Map<number, Edge>();
  for (const [place, from] of groupOf) {
    for (const target of place.linksTo) {
      const to = groupOf.get(target);
      if (to === undefined || to === from) continue;
      const edge = byPair.get(from * groups.length + to) ?? { from, to, links: 0 };
      edge.links++;
      byPair.set(from * groups.length + to, edge);
    }
  }
  const depths = groups.map(({ places }) => places.reduce((least, { depth }) => Math.min(least, depth), Infinity));
  const all = [...byPair.values()];
  const deepestFirst = all.toSorted((a, b) => (depths[b.from] as number) - (depths[a.from] as number));
  const waysIn = new Map(deepestFirst.map((edge) => [edge.to, edge]));
  const ranked = new Set([...waysIn.values(), ...all.sort((a, b) => b.links - a.links)]);
  return { edges: [...ranked].slice(0, Math.max(MIN_EDGES, groups.length * EDGES_PER_NODE)), total: all.length };
}

/** A section counts as an error if it holds one, and otherwise as what it mostly holds. */
export function typeOfGroup({ places }: Group): NodeType {
  const total = (type: NodeType) => places.filter((place) => place.type === type).length;
  if (total('error') > 0) return 'error';
  return (['page', 'file', 'external'] as const).reduce((most, type) => (total(type) > total(most) ? type : most));
}
