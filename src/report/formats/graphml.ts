import type { Audited } from '../../audit/audited.js';
import { groupBy } from '../../util/group-by.js';
import { type Place, Places } from '../helpers/places.js';
import { container, element, XML_DECLARATION } from '../helpers/xml.js';

/** Gephi shows a node's `label`, and takes an edge's `weight` for its thickness. */
const KEYS = [
  ['node', 'label', 'string'],
  ['node', 'url', 'string'],
  ['node', 'title', 'string'],
  ['node', 'kind', 'string'],
  ['node', 'status', 'int'],
  ['node', 'classification', 'string'],
  ['node', 'depth', 'int'],
  ['node', 'pagerank', 'double'],
  ['node', 'skipped', 'string'],
  ['edge', 'type', 'string'],
  ['edge', 'text', 'string'],
  ['edge', 'weight', 'double'],
] as const;

type Data = Partial<Record<(typeof KEYS)[number][1], string | number | null>>;

/** The link graph: a node for each URL, and an edge for each pair of which one links or redirects to the other. */
export function* graphml(audited: Audited): Iterable<string> {
  function* content(): Iterable<string> {
    for (const [owner, name, type] of KEYS) {
      yield element('key', { '@id': name, '@for': owner, '@attr.name': name, '@attr.type': type }, 1);
    }
    yield* container('graph', { '@id': 'site', '@edgedefault': 'directed' }, nodesAndEdges(new Places(audited)), 1);
  }
  yield XML_DECLARATION;
  yield* container('graphml', { '@xmlns': 'http://graphml.graphdrawing.org/xmlns' }, content());
}

function* nodesAndEdges(places: Places): Iterable<string> {
  // By the report's order, as the crawl's own ids depend on which page answered first.
  const ids = new Map(places.all.map((place, index) => [place, `n${index + 1}`]));
  const edge = (from: Place, to: Place, data: Data) =>
    element('edge', { '@source': ids.get(from), '@target': ids.get(to), data: dataOf(data) }, 2);

  for (const [{ url, kind, page, skipped }, id] of ids) {
    const { title, status, classification, depth, weight } = page ?? {};
    const data = { label: url, url, title, kind, status, classification, depth, pagerank: weight, skipped };
    yield element('node', { '@id': id, data: dataOf(data) }, 2);
  }
  for (const place of places.all) {
    const landing = places.landing(place);
    if (landing !== place) yield edge(place, landing, { type: 'redirect', weight: 1 });
  }
  for (const page of places.readPages) {
    for (const [first, ...others] of groupBy(places.linksOf(page), ({ target }) => target.url).values()) {
      if (first) yield edge(page, first.target, { type: first.kind, text: first.text, weight: others.length + 1 });
    }
  }
}

function dataOf(data: Data): object[] {
  return Object.entries(data).flatMap(([key, value]) => ((value ?? '') === '' ? [] : { '@key': key, '#text': value }));
}
