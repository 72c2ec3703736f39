import { endpointOf } from './endpoint.js';
import { faultsOf } from './faults.js';
import { isEmptyList } from './json-answer.js';
import { LAYOUT, type Section } from './view.js';
import type { Visit } from './visit.js';

/** What a page held, small enough to keep for every page of a report. It has no text but headings, and no value. */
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
}

const HASH_CHARS = 3;
const MAX_FAULTS = 10;
const MAX_BYTES = 1000;

export function signatureOf(visit: Visit): Signature | undefined {
  const { view } = visit.render ?? {};
  if (!view?.sections) return undefined;
  const signature: Signature = {
    sections: view.sections.map(({ chars, parts, rows, records, heading = '' }) =>
      [chars, parts, rows, records, heading].join(' ').trimEnd(),
    ),
    layout: view.blocks.filter(({ area }) => area === LAYOUT).length,
    alerts: view.loaders.length + view.blocks.filter(({ alarm, overlay }) => alarm ?? overlay).length,
    data: [...shapesOf(visit)].map(([endpoint, paths]) => [endpoint, ...paths].map(hashOf).join('')),
    faults: [...new Set(faultsOf(visit).map(hashOf))].slice(0, MAX_FAULTS).join(''),
  };
  while (new TextEncoder().encode(JSON.stringify(signature)).length > MAX_BYTES) {
    if (signature.data.pop() === undefined) signature.sections.pop();
  }
  return signature;
}

export function sectionsIn({ sections }: Signature): Section[] {
  return sections.map((line) => {
    const words = line.split(' ');
    const [chars = 0, parts = 0, rows = 0, records = 0] = words.slice(0, 4).map(Number);
    return { heading: words.slice(4).join(' ') || undefined, chars, parts, rows, records };
  });
}

export function hadFault({ faults }: Signature, fault: string): boolean {
  return hashesIn(faults).includes(hashOf(fault));
}

/** The first endpoint whose answer lacks keys that it had, with no empty list to account for them. */
export function reshapedEndpoint({ data }: Signature, visit: Visit): string | undefined {
  const before = new Map(data.map(hashesIn).map(([endpoint, ...paths]) => [endpoint, paths]));
  for (const [endpoint, paths] of shapesOf(visit)) {
    const known = before.get(hashOf(endpoint));
    const hashes = paths.map(hashOf);
    if (!known || known.every((hash) => hashes.includes(hash))) continue;
    // Paths are listed shallowest first and cut off, so an emptied list makes room for deeper ones.
    const emptied = paths.findIndex((path) => isEmptyList(path, paths) && known.includes(hashOf(path)));
    if (emptied < 0 || hashes.slice(0, emptied).some((hash) => !known.includes(hash))) return endpoint;
  }
  return undefined;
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
  let hash = 0x811c9dc5;
  for (const sign of text.replace(/(?<=^|\s|\/\/)[\w.:-]+(?=\/)|\w*\d{3}\w*/g, '')) {
    hash = Math.imul(hash ^ (sign.codePointAt(0) as number), 0x01000193);
  }
  return (hash >>> 0).toString(36).padStart(HASH_CHARS, '0').slice(-HASH_CHARS);
}

/** What a page is known by in a crawl of another host. */
export function signatureKey(url: string): string {
  return url.replace(/^https?:\/\/[^/]*/, '');
}
