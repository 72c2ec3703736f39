import type { Finding } from '../../model/report.js';
import { isScriptUrl } from '../../model/source.js';
import type { CrawledSite } from '../site/crawled-site.js';

/** Nobody writes lines this long. */
const MINIFIED_COLUMN = 200;
const BUNDLED = /[/._-](?=[\w-]*[\dA-Z])[\w-]{8,}\.m?js$|\.min\.js$|\/chunks?\//;

/** Said once, if a finding's source is a place in minified code. */
export function sourceMapNotice(site: CrawledSite, findings: Finding[]): string[] {
  // A notice about a map that could not be used says more.
  if (site.record.notices.some((notice) => /source[ -]map/i.test(notice))) return [];
  const isMinified = ({ source }: Finding): boolean =>
    source !== undefined &&
    isScriptUrl(source.file) &&
    (source.column > MINIFIED_COLUMN || BUNDLED.test(source.file.replace(/\?.*/, '')));
  if (!findings.some((finding) => finding.baseline !== 'known' && isMinified(finding))) return [];
  return [
    'Some sources point into minified code. To get the original file and line, build with source maps ' +
      '(build.sourcemap in Vite, productionBrowserSourceMaps in Next.js), and serve them or name their folder with --source-maps.',
  ];
}
