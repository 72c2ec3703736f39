import { isAsset } from '../model/link.js';
import { linkSourceType, type Occurrence, plainResolution, type Resolution } from '../model/occurrence.js';
import type { ReportPageData, ViewerLink, ViewerPage } from '../model/viewer-data.js';
import { csvLines } from '../report/formats/csv.js';
import { txtLines } from '../report/formats/txt.js';
import type { Download } from './parts/downloads.js';

/** The csv and txt formats, made from the page's own data when they are asked for. */
export function offlineDownloads(data: ReportPageData): Download[] {
  const { occurrences } = data;
  if (!occurrences) return [];
  const file = (lines: typeof csvLines, type: string) => () =>
    new Blob([...lines(rowsOf(data, occurrences), data.projects !== undefined)], { type });
  return [
    { label: 'CSV', fileName: 'rendercrawl.csv', source: file(csvLines, 'text/csv') },
    { label: 'TXT', fileName: 'rendercrawl.txt', source: file(txtLines, 'text/plain') },
  ];
}

function* rowsOf(
  { pages, links }: ReportPageData,
  { unlinked, resolutions }: NonNullable<ReportPageData['occurrences']>,
): Iterable<Occurrence> {
  const notable = new Map(resolutions.map((resolution) => [resolution.originalUrl, resolution]));
  const ofPages = pages.map((page) => notable.get(page.url) ?? plainResolution(page));
  const resolve = (target: ViewerLink[0]) => (typeof target === 'string' ? notable.get(target) : ofPages[target]);
  for (const [sourceType, target] of unlinked) {
    const resolution = resolve(target) as Resolution;
    yield { referrerPage: '', sourceType, sourceValue: resolution.originalUrl, ...resolution };
  }
  for (const [from, outgoing] of links) {
    const referrerPage = (pages[from] as ViewerPage).url;
    for (const [target, kind, , sourceValue = ''] of outgoing) {
      const resolution = isAsset(kind) ? undefined : resolve(target);
      if (resolution) yield { referrerPage, sourceType: linkSourceType(kind), sourceValue, ...resolution };
    }
  }
}
