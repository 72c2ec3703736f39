import type { Report, ReportLink } from '../model/report.js';
import type { SavedCrawl } from '../model/saved-crawl.js';
import type { ViewerData } from '../model/viewer-data.js';
import type { AuditOptions } from '../options/schema.js';

/** A crawl and the verdict on it: what every format is a function of. */
export interface Audited {
  report: Omit<Report, 'links'>;
  /** In the report's order. A large site has millions, so they are read from the store on each pass. */
  links(): Iterable<ReportLink>;
  /** For details that the report leaves out. */
  crawl: SavedCrawl;
  /** What the verdict was reached with. */
  options: AuditOptions;
  /** The audits that also list what is healthy. These reuse the work of the verdict. */
  patternGroups(): ViewerData['patterns'];
  parameters(): ViewerData['parameters'];
}
