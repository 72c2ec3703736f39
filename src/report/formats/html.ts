import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Audited } from '../../audit/audited.js';
import { isScreenshotPath } from '../../model/report.js';
import type { ReportPageData } from '../../model/viewer-data.js';
import type { FormatSettings } from '../formatter.js';
import { isLeftOut, resolutionOf, sources } from '../helpers/occurrences.js';
import type { Place } from '../helpers/places.js';
import { viewerData } from '../viewer/data.js';
import { LIMITS, type Limits, Listing } from '../viewer/listing.js';
import { hostOf, htmlPage, type Streamed } from '../viewer/page.js';

/** The page for the report's folder. It loads the screenshots that lie beside it. */
export function indexHtml(audited: Audited, limits = LIMITS): Iterable<string> {
  return reportPage(audited, limits);
}

/** The same page with the screenshots inside, so that it works wherever it is put. */
export function html(audited: Audited, { out }: FormatSettings, limits = LIMITS): Iterable<string> {
  return reportPage(audited, limits, out);
}

function reportPage(audited: Audited, limits: Limits, embedFrom?: string): Iterable<string> {
  const listing = new Listing(audited, limits);
  const holdsEveryLink = listing.omissions.length === 0;
  if (!holdsEveryLink)
    listing.omissions.push('For CSV or TXT, run "rendercrawl report --format csv" or "--format txt".');
  const data: Streamed<ReportPageData> = {
    occurrences: holdsEveryLink ? occurrencesOf(listing) : undefined,
    screenshots: embedFrom === undefined ? undefined : screenshotsOf(audited, embedFrom, listing, limits),
    ...viewerData(audited, limits, listing),
  };
  return htmlPage('report-page', `Report on ${hostOf(audited.report.startUrls)} · rendercrawl`, data);
}

function occurrencesOf(listing: Listing): ReportPageData['occurrences'] {
  const unlinked: NonNullable<ReportPageData['occurrences']>['unlinked'] = [];
  for (const [place, { sourceType, referrerPage }] of sources(listing.places)) {
    if (referrerPage !== '') break;
    unlinked.push([sourceType, listing.referenceTo(place)]);
  }
  const { all, starts } = listing.places;
  const notable = all.filter((place) => !isPlain(place) && (!isLeftOut(place) || starts.includes(place)));
  return { unlinked, resolutions: notable.map(resolutionOf) };
}

function isPlain({ page, skipped, findings }: Place): boolean {
  return page !== undefined && page.redirects.length === 0 && !skipped && findings.length === 0;
}

function* screenshotsOf(
  { report }: Audited,
  out: string,
  listing: Listing,
  limits: Limits,
): Iterable<[string, string]> {
  const paths = new Set([
    ...report.findings.flatMap((one) => [one.screenshot, one.baselineScreenshot?.path, one.referrerScreenshot]),
    ...report.pages.map(({ screenshot }) => screenshot),
  ]);
  let room = limits.screenshotBytes;
  for (const path of paths) {
    const png = isScreenshotPath(path) && readIfThere(join(out, path));
    if (!png) continue;
    room -= png.length;
    if (room < 0) {
      listing.omissions.push(
        "Only the worst findings' screenshots fit in this file. index.html in the report's folder has all.",
      );
      return;
    }
    yield [path, `data:image/png;base64,${png.toString('base64')}`];
  }
}

/** The page says of a screenshot that it is missing. */
function readIfThere(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}
