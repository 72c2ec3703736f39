import { faultIdsIn, packFaultId, shortHash } from '../faults/fault-ids.js';
import { faultsOf } from '../faults/fault-names.js';
import { endpointOf } from '../requests/endpoint.js';
import { isEmptyList } from '../requests/json-answer.js';
import { LAYOUT, type Section, type Styles } from '../view.js';
import type { Visit } from '../visit.js';

/** What a page held, small enough to keep for every page of a report. It has headings and key names, and no value. */
export interface Signature {
  /** For each section, its chars, parts, rows and records, and then its heading, with spaces between. */
  sections: string[];
  /** Runs of text in the header, navigation and footer, as far as the view keeps them. */
  layout: number;
  /** Loaders, and texts that look like errors or lie on top of the page. */
  alerts: number;
  /** For each JSON endpoint, the hash of its name and then those of its answer's paths. */
  data: string[];
  /** The hashes of its failed requests, failed scripts and exceptions. */
  faults: string;
  /** For the first entries of `data`, the names of those keys, with spaces between. */
  keys?: string[];
  /** Of the faults of its loads, packed. */
  faultIds?: string[];
  styles?: Styles;
}

/** An answer that lacks keys which it had in the baseline. */
export interface ChangedAnswer {
  endpoint: string;
  /** Absent if the baseline kept no names. */
  gone?: string[];
  added: string[];
}

const HASH_CHARS = 3;
const MAX_FAULTS = 10;
const MAX_FAULT_IDS = 50;
const MAX_NAMED_KEYS = 5;
const MAX_BYTES = { content: 1000, withNames: 2000 };

/** `earlier` is the page's first load, if it had two. */
export function signatureOf(visit: Visit, earlier?: Visit): Signature | undefined {
  const { view } = visit.render ?? {};
  if (!view?.sections) return undefined;
  const shapes = [...shapesOf(visit)];
  const signature: Signature = {
    sections: view.sections.map(({ chars, parts, rows, records, heading = '' }) =>
      [chars, parts, rows, records, heading].join(' ').trimEnd(),
    ),
    layout: view.blocks.filter(({ area }) => area === LAYOUT).length,
    alerts: view.loaders.length + view.blocks.filter(({ alarm, overlay }) => alarm ?? overlay).length,
    data: shapes.map(([endpoint, paths]) => [endpoint, ...paths].map(hashOf).join('')),
    faults: [...new Set(faultsOf(visit).map(hashOf))].slice(0, MAX_FAULTS).join(''),
  };
  while (sizeOf(signature) > MAX_BYTES.content) {
    if (signature.data.pop() === undefined) signature.sections.pop();
  }
  const faultIds = [...new Set([visit, earlier ?? []].flat().flatMap(faultIdsIn).map(packFaultId))];
  const keys = shapes.slice(0, signature.data.length).map(([, paths]) => paths.map(keyOf).join(' '));
  if (faultIds.length > 0) signature.faultIds = faultIds.slice(0, MAX_FAULT_IDS);
  if (view.styles) signature.styles = view.styles;
  if (keys.length > 0) signature.keys = keys;
  while (keys.length > 0 && sizeOf(signature) > MAX_BYTES.withNames) keys.pop();
  return signature;
}

function sizeOf(signature: Signature): number {
  return new TextEncoder().encode(JSON.stringify(signature)).length;
}

/** `.items[].price` is `price`. An answer that is a list has the path `[]`. */
function keyOf(path: string): string {
  return path.slice(path.lastIndexOf('.') + 1);
}

export function sectionsIn({ sections }: Signature): Section[] {
  return sections.map((line) => {
    const words = line.split(' ');
    const [chars = 0, parts = 0, rows = 0, records = 0] = words.slice(0, 4).map(Number);
    return { heading: words.slice(4).join(' ') || undefined, chars, parts, rows, records };
  });
}

export function hadFault({ faults }: Pick<Signature, 'faults'>, fault: string): boolean {
  return hashesIn(faults).includes(hashOf(fault));
}

/** Whether the endpoint gave the page JSON. */
export function hadAnswer({ data }: Signature, endpoint: string): boolean {
  return data.some((hashes) => hashes.startsWith(hashOf(endpoint)));
}

/** The first answer that lacks keys which it had, with no empty list to account for them. */
export function changedAnswerIn({ data, keys }: Signature, visit: Visit): ChangedAnswer | undefined {
  const before = data.map(hashesIn);
  for (const [endpoint, paths] of shapesOf(visit)) {
    const index = before.findIndex(([name]) => name === hashOf(endpoint));
    const known = before[index]?.slice(1);
    const hashes = paths.map(hashOf);
    if (!known || known.every((hash) => hashes.includes(hash))) continue;
    // Paths are listed shallowest first and cut off, so an emptied list makes room for deeper ones.
    const emptied = paths.findIndex((path) => isEmptyList(path, paths) && known.includes(hashOf(path)));
    if (emptied >= 0 && hashes.slice(0, emptied).every((hash) => known.includes(hash))) continue;
    const went = keys?.[index]?.split(' ').filter((_, at) => !hashes.includes(known[at] as string));
    const came = paths.filter((path) => !known.includes(hashOf(path)));
    // What lies below a renamed key has only moved with it.
    const outermost = came.filter((path) => !came.some((other) => path.startsWith(`${other}.`)));
    const moved = came.filter((path) => !outermost.includes(path)).map(keyOf);
    return { endpoint, gone: went?.filter((key) => !moved.includes(key)), added: outermost.map(keyOf) };
  }
  return undefined;
}

/** Such as `GET /api/deals answered with cost in place of price`. */
export function describeChange({ endpoint, gone = [], added }: ChangedAnswer): string {
  const [went, came] = [gone, added].map((keys) => keys.slice(0, MAX_NAMED_KEYS).join(', '));
  if (went)
    return came ? `${endpoint} answered with ${came} in place of ${went}` : `${endpoint} answered without ${went}`;
  return `${endpoint} answered in another shape${came && `, with ${came}`}`;
}

/** The latest answers come first, since a page asks for its own data after the application's. */
function shapesOf({ render, finalUrl }: Visit): Map<string, string[]> {
  const shapes = new Map<string, string[]>();
  const answers = (render?.requests ?? []).filter(({ outcome }) => outcome === 'ok').reverse();
  for (const request of [...answers.filter(({ drew }) => drew), ...answers]) {
    const endpoint = endpointOf(request, finalUrl);
    if (request.shape && !shapes.has(endpoint)) shapes.set(endpoint, request.shape);
  }
  return shapes;
}

function hashesIn(text: string): string[] {
  return text.match(new RegExp(`.{${HASH_CHARS}}`, 'g')) ?? [];
}

/** Without hosts and long numbers, so that a preview's faults and build hashes match those of production. */
function hashOf(text: string): string {
  return shortHash(text.replace(/(?<=^|\s|\/\/)[\w.:-]+(?=\/)|\w*\d{3}\w*/g, ''), HASH_CHARS);
}

/** What a page is known by in a crawl of another host. */
export function signatureKey(url: string): string {
  return url.replace(/^https?:\/\/[^/]*/, '');
}
