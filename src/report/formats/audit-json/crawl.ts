import type { Audited } from '../../../audit/audited.js';
import { parsePathLimit } from '../../../model/url/path-limit.js';
import { type Options, optionsSchema } from '../../../options/schema.js';
import type { Places } from '../../helpers/places.js';

export function countsOf(audited: Audited, places: Places, returned: number): object {
  const { summary, skipped } = audited.report;
  const overLimit = skipped.flatMap(({ url, reason }) => (reason === 'path-limit' ? new URL(url) : []));
  const skippedByPath = savedOptions(audited).pathLimit.flatMap((limit) => {
    const count = overLimit.filter(parsePathLimit(limit).matches).length;
    return count > 0 ? [[pathOf(limit), count]] : [];
  });
  return {
    visited: summary.pages,
    returned,
    fromSitemap: places.all.some(({ inSitemap }) => inSitemap),
    skippedByPathLimit: Object.fromEntries(skippedByPath),
  };
}

/** The crawl's options under Cat Crawler's names. */
export function optionsOf(audited: Audited): object {
  const options = savedOptions(audited);
  return {
    excludePaths: options.exclude,
    pathLimits: options.pathLimit.map((limit) => ({ path: pathOf(limit), maxPages: parsePathLimit(limit).max })),
    maxPages: options.maxPages,
    concurrency: options.concurrency ?? null,
    timeoutMs: options.timeout * 1000,
    includeQuery: options.query,
    ignoreJobPages: options.ignoreJobPages,
    sameHostOnly: options.scope !== 'domain',
    scopeToStartPath: options.scope === 'path',
    brokenLinkCheck: options.external === 'check',
    parameterAudit: options.parameterAudit,
  };
}

function savedOptions({ crawl }: Audited): Options {
  return { ...optionsSchema.parse({}), ...crawl.record().options };
}

function pathOf(limit: string): string {
  return limit.slice(0, limit.lastIndexOf('='));
}
