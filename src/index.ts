import type { Audited } from './audit/audited.js';
import type { Report } from './model/report.js';
import { programLayer } from './options/layers.js';
import { parseOptions } from './options/parse.js';
import type { AuditOptions, OptionsInput } from './options/schema.js';
import type { RunHooks } from './run/hooks.js';
import { reopen, run } from './run/index.js';

export { InputError, RunError } from './errors.js';
export { failsGate } from './model/gate.js';
export type { Progress } from './model/progress.js';
export type {
  Cause,
  Comparison,
  Finding,
  PastFinding,
  Report,
  ReportLink,
  ReportPage,
  Severity,
} from './model/report.js';

/** The options of the config file, with callbacks and a signal. */
export type CrawlOptions = OptionsInput & RunHooks;
export type OpenOptions = Pick<OptionsInput, keyof AuditOptions>;

/**
 * Crawls a site, writes the report to the `out` folder and returns it. An aborted crawl resolves with its partial
 * report. Rejects with an InputError for bad options, and with a RunError when the site cannot be crawled.
 */
export function crawl(options: CrawlOptions): Promise<Report>;
export function crawl(urls: string | string[], options?: Omit<CrawlOptions, 'urls'>): Promise<Report>;
export async function crawl(first: string | string[] | CrawlOptions, rest: CrawlOptions = {}): Promise<Report> {
  const given = typeof first === 'string' || Array.isArray(first) ? { ...rest, urls: [first].flat() } : first;
  const { onProgress, onNotice, signal, ...options } = given ?? {};
  return wholeReport(await run(parseOptions(programLayer(options)), { onProgress, onNotice, signal }));
}

/** Audits the crawl saved in `dir` again, without a browser or a network, and writes nothing. */
export async function openCrawl(dir: string, options: OpenOptions = {}): Promise<Report> {
  return wholeReport(await reopen(dir, [programLayer(options)]));
}

function wholeReport(audited: Audited & { close(): void }): Report {
  try {
    return { ...audited.report, links: [...audited.links()] };
  } finally {
    audited.close();
  }
}
