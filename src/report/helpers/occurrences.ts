import type { Audited } from '../../audit/audited.js';
import { PAGE_RULES } from '../../audit/page/index.js';
import type { DataRequest } from '../../model/data-request.js';
import { isAsset } from '../../model/link.js';
import {
  type ApiFailure,
  linkSourceType,
  type Occurrence,
  plainResolution,
  type Resolution,
  type Source,
} from '../../model/occurrence.js';
import { projectsOfWorst } from '../../model/project.js';
import type { Finding } from '../../model/report.js';
import type { SkipReason } from '../../model/target.js';
import { type Place, Places } from './places.js';

export type { Occurrence, Resolution, Source };

/** The user chose to leave these out. A link that was skipped for another reason is listed as unverified. */
const LEFT_OUT: ReadonlySet<SkipReason | undefined> = new Set([
  'excluded',
  'blocked',
  'out-of-scope',
  'external',
  'job-page',
]);
const PAGE_RULE_IDS: ReadonlySet<string> = new Set(PAGE_RULES.map(({ id }) => id));

export function* occurrences(audited: Audited, places = new Places(audited)): Iterable<Occurrence> {
  const resolutions = new Map<Place, Resolution>();
  for (const [place, source] of sources(places)) {
    const resolution = resolutions.get(place) ?? resolutionOf(place);
    resolutions.set(place, resolution);
    yield occurrenceOf(source, resolution);
  }
}

/** Spreading both objects would take most of the time of writing a row. */
export function occurrenceOf({ referrerPage, sourceType, sourceValue }: Source, resolution: Resolution): Occurrence {
  return { referrerPage, sourceType, sourceValue, ...resolution };
}

/** The start URLs, the sitemap's entries, and then the links and forms of each page. Assets are no occurrences. */
export function* sources(places: Places): Iterable<[Place, Source]> {
  const listed = (place: Place, sourceType: Source['sourceType']): [Place, Source] => [
    place,
    { referrerPage: '', sourceType, sourceValue: place.url },
  ];
  for (const place of places.starts) yield listed(place, 'start');
  for (const place of places.all) if (place.inSitemap && !isLeftOut(place)) yield listed(place, 'sitemap');
  for (const page of places.readPages) {
    for (const { target, kind, href, url } of places.linksOf(page)) {
      if (isAsset(kind) || isLeftOut(target)) continue;
      const sourceType = linkSourceType(kind);
      yield [target, { referrerPage: page.url, sourceType, sourceValue: href ?? url }];
    }
  }
}

export function resolutionOf(place: Place): Resolution {
  const { url, page, skipped, findings } = place;
  const breaks = (id: string) => findings.some(({ rule }) => rule === id);
  const apiFailures = apiFailuresIn(findings);
  const projects = projectsOfWorst(findings);
  const plain = plainResolution(page ?? { url, status: null, classification: 'unverified' });
  return {
    ...plain,
    // These formats have no row for an endpoint, so its pages carry its failure.
    classification: breaks('broken-endpoint') ? 'soft_failure' : plain.classification,
    blockedByRobots: skipped === 'robots' || skipped === 'robots-unavailable',
    loopDetected: breaks('redirect-loop'),
    paramsLost: breaks('redirect-drops-params'),
    irrelevantDestination: breaks('redirect-irrelevant'),
    softFailureReasons: softFailuresOf(place).map(({ message }) => message),
    apiFailureCount: apiFailures.length,
    apiFailures,
    ...(projects && { projects }),
  };
}

/** What is wrong with a page that answered with a success. */
export function softFailuresOf({ page, findings }: Place): Finding[] {
  const isFailure = page?.classification === 'soft_failure';
  return findings.filter(({ rule }) => rule === 'broken-endpoint' || (isFailure && PAGE_RULE_IDS.has(rule)));
}

export function isLeftOut({ page, skipped }: Place): boolean {
  return !page && LEFT_OUT.has(skipped);
}

function apiFailuresIn(findings: Finding[]): ApiFailure[] {
  const requests = findings.flatMap(({ evidence }) => (evidence.request as DataRequest | undefined) ?? []);
  const distinct = new Map(requests.map((request) => [`${request.method} ${request.url}`, request]));
  return [...distinct.values()].map(({ method, url, status }) => ({ method, resolvedUrl: url, statusCode: status }));
}
