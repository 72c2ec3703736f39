import type { Truncation } from '../../model/doc.js';
import type { StopReason } from '../../model/report.js';
import { plural } from '../../text/plural.js';
import type { RuleInfo } from '../rule.js';
import { RULES } from '../rules.js';
import type { CrawledSite } from '../site/crawled-site.js';
import { blockingNotices } from '../site/notices/blocking.js';
import { clickNotice, consentNotice } from '../site/notices/controls.js';
import { coverageNotice } from '../site/notices/coverage.js';
import { publicAddressNotice } from '../site/notices/public-address.js';
import { sawLittleNotice } from '../site/notices/saw-little.js';
import { unsampledNotice } from '../site/patterns/parameters.js';
import { sessionOf } from '../site/seen/sign-in.js';
import { wallOf } from '../site/seen/wall.js';

const STOPS: Record<StopReason, string> = {
  'max-pages': 'The crawl stopped at --max-pages, so part of the site went unchecked.',
  'max-depth': 'The crawl stopped at --max-depth, so deeper pages went unchecked.',
  sample: 'Only a --sample of each template was opened, so the other pages went unchecked.',
  'max-errors': 'The crawl stopped at --max-errors, so there may be more. Add --resume to go on.',
  'max-time': 'The crawl stopped at --max-time. Add --resume to go on.',
  interrupted: 'The crawl was interrupted. Add --resume to go on.',
  'server-gone': 'The crawl stopped when the server did. Add --resume once it is back.',
};

const NO_BASELINE = 'There is no baseline yet, so every finding counts. A run with --update-baseline keeps one.';
const NO_DEVICE = 'A device needs a browser, so it had no effect under --no-render.';

const TRUNCATIONS: Record<Truncation, string> = {
  size: 'Only the start of the document was read',
  links: 'Only some of the links were collected',
  ids: 'There were too many ids to check fragments',
  requests: 'Only some of the requests were recorded',
  screenshot: 'The screenshot shows only the top',
};

/** What a reader should know before trusting the result. */
export function noticesOf(site: CrawledSite): string[] {
  // The projects before it have covered what its sample leaves out.
  const stopReason = site.record.isSampled && site.stopReason === 'sample' ? undefined : site.stopReason;
  const notices = [
    sessionOf(site).isLost && 'The session was lost, so this run does not vouch for the site. Sign in and crawl again.',
    wallOf(site) && 'The crawl saw a single page in place of the site, so this run does not vouch for the site.',
    stopReason && STOPS[stopReason],
    site.record.options.baselineDir !== undefined && !site.baseline && NO_BASELINE,
    stopReason && coverageNotice(site),
    ...site.record.notices,
    publicAddressNotice(site),
    consentNotice(site),
    movesNotice(site),
    !wallOf(site) && sawLittleNotice(site),
    !wallOf(site) && clickNotice(site),
    site.offline && 'No other site answered, so this machine seems to be offline and external links are unverified.',
    !site.rendered && `Without a browser these rules could not be applied: ${browserRules().join(', ')}.`,
    !site.rendered && site.record.project && site.record.options.device !== undefined && NO_DEVICE,
    site.record.options.parameterAudit === true && unsampledNotice(site),
    cacheNotice(site),
    ...blockingNotices(site),
    ...truncations(site),
  ];
  return [...new Set(notices.filter((notice) => typeof notice === 'string'))];
}

function cacheNotice({ answered, record }: CrawledSite): string | undefined {
  const count = answered.filter(({ answer }) => answer.cachedAt).length;
  if (count === 0) return undefined;
  return `${plural(count, 'external link')} had answered well within --external-cache ${record.options.externalCache}, and went unchecked this time.`;
}

function browserRules(): string[] {
  return RULES.flatMap(({ id, needsBrowser }: RuleInfo) => (needsBrowser ? id : []));
}

function truncations(site: CrawledSite): string[] {
  const cut = site.answered.filter(({ answer }) => answer.doc?.truncated);
  return Object.entries(TRUNCATIONS).flatMap(([limit, text]) => {
    const pages = cut.filter(({ answer }) => answer.doc?.truncated?.includes(limit as Truncation));
    return pages[0] ? `${text} on ${plural(pages.length, 'page')}, starting with ${pages[0].url}` : [];
  });
}

function movesNotice(site: CrawledSite): string | undefined {
  if (site.record.options.navigate !== 'auto' || !site.rendered) return undefined;
  const pages = site.answered.filter(({ answer }) => answer.doc);
  const moved = pages.filter(({ answer }) => answer.move).length;
  return moved === 0
    ? 'Every page was loaded, as moving inside the app was not shown to be sound for any.'
    : `Of ${plural(pages.length, 'page')}, ${moved} were reached inside the running app, where a fault of a direct load does not show.`;
}
