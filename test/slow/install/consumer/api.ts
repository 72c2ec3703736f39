import { type CrawlOptions, crawl, failsGate, InputError, openCrawl, type Report, type Severity } from 'rendercrawl';

const options: CrawlOptions = { urls: ['./site'], out: 'from-api', render: false, maxPages: 10 };
const report: Report = await crawl(options);
const saved = await openCrawl('from-api');
const severities: Severity[] = report.findings.map(({ severity }) => severity);

// These lines compile only if the types are real, and not `any`.
// @ts-expect-error
const refusal = await crawl('./site', { maxPages: 'many' }).catch((error: unknown) => error);
// @ts-expect-error
report.pages[0]?.noSuchField;

console.log(
  JSON.stringify({
    rules: saved.findings.map(({ rule }) => rule),
    severities,
    fails: report.findings.some((finding) => failsGate(finding, 'error')),
    refused: refusal instanceof InputError,
  }),
);
