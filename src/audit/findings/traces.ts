import type { Finding } from '../../model/report.js';
import { groupBy } from '../../util/group-by.js';
import type { CrawledSite } from '../site/crawled-site.js';

/** For each cause of errors or warnings, worst first: a finding, and the page whose load shows it. */
export function examplesOf(site: CrawledSite, findings: Finding[]): { finding: Finding; page: string }[] {
  const isOpened = (url: string): boolean => site.find(url)?.action === 'crawl';
  const faults = findings.filter(({ severity }) => severity !== 'info');
  return [...groupBy(faults, ({ cause }) => cause).values()].flatMap((group) => {
    const finding = group.find(({ url }) => isOpened(url)) ?? (group[0] as Finding);
    const page = site.find([finding.url, ...finding.referrers].find(isOpened) ?? '')?.url;
    return page === undefined ? [] : { finding, page };
  });
}

export function attachTraces(site: CrawledSite, findings: Finding[]): void {
  const { traces } = site.record;
  if (!traces) return;
  for (const { finding, page } of examplesOf(site, findings)) finding.trace = traces[page];
}
