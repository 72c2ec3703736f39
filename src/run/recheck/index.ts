import type { Audited } from '../../audit/audited.js';
import { asBaseline, type Saved } from '../../audit/findings/recheck.js';
import { concurrencyFor } from '../../crawl/concurrency.js';
import { InputError, RunError } from '../../errors.js';
import type { FailOn } from '../../model/gate.js';
import type { Rechecked } from '../../model/recheck.js';
import type { Finding } from '../../model/report.js';
import type { CrawlRecord, SavedCrawl } from '../../model/saved-crawl.js';
import { type Layer, parseOptions } from '../../options/parse.js';
import type { Options } from '../../options/schema.js';
import { aliased } from '../../visit/aliased.js';
import { type Connection, connect } from '../connect.js';
import { createExaminer } from '../examiner.js';
import type { RunHooks } from '../hooks.js';
import { reopen, withServer } from '../index.js';
import { withLifetime } from '../lifetime.js';
import { requireReachable } from '../opening.js';
import { recheckProjects } from '../projects/recheck.js';
import { resolveStart } from '../start-urls.js';
import { createVisitor } from '../visitor.js';
import { reload } from './reload.js';
import { RevisedCrawl } from './revised-crawl.js';

/** Loads again what the errors of the crawl saved in `dir` are about, and its warnings if they fail the run. */
export async function recheck(
  dir: string,
  layers: Layer[],
  hooks: RunHooks,
): Promise<{ results: Rechecked[]; failOn: FailOn }> {
  const saved = await reopen(dir, layers);
  try {
    const { findings } = saved.report;
    const { failOn } = saved.options;
    if (findings.some(({ rule }) => rule === 'lost-session')) {
      throw new InputError(`The crawl in ${dir} lost its session, so its errors say little. Sign in and crawl again.`);
    }
    if (saved.report.stopReason === 'server-gone') {
      throw new InputError(`The crawl in ${dir} ended when its server stopped. Finish it first, with crawl --resume.`);
    }
    const isWanted = ({ severity }: Finding): boolean => severity === 'error' || severity === failOn;
    if (!findings.some(isWanted)) return { results: [], failOn };
    const given = parseOptions(...layers);
    const recheckPart = async (part: Audited & { options: Options }, signal?: AbortSignal): Promise<Rechecked[]> => {
      const wanted = part.report.findings.filter(isWanted);
      if (wanted.length === 0) return [];
      const options = await optionsFor(part.crawl.record(), part.options, given);
      return connectAndReload(part.crawl, { wanted, baseline: asBaseline(part) }, options, { ...hooks, signal });
    };
    const options = await optionsFor(saved.crawl.record(), saved.options, given);
    const results = await withServer(options, hooks.signal, (signal) =>
      saved.parts
        ? recheckProjects(saved.parts, findings, (part) => recheckPart(part, signal))
        : recheckPart(saved, signal),
    );
    return { results, failOn };
  } finally {
    saved.close();
  }
}

/** The site, and the way its facts were gathered, are the saved crawl's, whatever the config says by now. */
async function optionsFor(record: CrawlRecord, merged: Options, given: Options): Promise<Options> {
  const { urls, render, query, scope } = parseOptions({ values: record.options, spell: (path) => path });
  const isBuild = urls.length === 1 && 'directory' in (await resolveStart({ urls }));
  return {
    ...merged,
    urls: isBuild ? urls : record.startUrls,
    urlsFrom: undefined,
    render,
    query,
    scope,
    // A saved crawl may come from elsewhere, and must not name a program to run.
    browser: given.browser,
    screenshots: 'none',
    parameterAudit: false,
  };
}

function connectAndReload(crawl: SavedCrawl, findings: Saved, options: Options, hooks: RunHooks): Promise<Rechecked[]> {
  return withLifetime(hooks.signal, async (life, stop) => {
    const connection = await connect(options, crawl.record(), life);
    connection.access.creations.recall(crawl);
    await enter(connection, crawl.record(), options.out);
    const visitor = aliased(
      await createVisitor({ ...options, maxPages: findings.wanted.length }, connection, hooks),
      connection.policy.alias,
    );
    life.defer(() => visitor.close());
    const examiner = createExaminer(visitor, connection, options);
    const limit = visitor.limit?.bind(visitor) ?? concurrencyFor(options, connection.startUrls);
    const revised = new RevisedCrawl(crawl);
    const results = await reload(findings, { crawl: revised, options, examiner, limit, stop });
    await requireAnswer(revised, connection);
    return results;
  });
}

/** Signed out, or against a server that is down, every page would differ for another reason than a fix. */
async function enter(
  { access, origins, policy, startUrls }: Connection,
  record: CrawlRecord,
  dir: string,
): Promise<void> {
  if (record.signedIn && !access.hasHeaders && access.storageState === undefined) {
    throw new InputError(
      `The crawl in ${dir} was signed in, and secrets are never saved. Give the same --header, --basic-auth or --storage-state again.`,
    );
  }
  if (record.proxied && !access.proxy) {
    throw new InputError(`The crawl in ${dir} went through a proxy, whose address is never saved. Give --proxy again.`);
  }
  for (const root of record.roots) origins.addRoot(new URL(root));
  policy.followsMoves = false;
  await requireReachable(startUrls, policy);
}

/** Under --ignore-robots nothing has asked the server before, so only now does it show that it is down. */
async function requireAnswer(crawl: RevisedCrawl, { client, policy, startUrls }: Connection): Promise<void> {
  if (crawl.fresh.size === 0 || [...crawl.fresh].some((id) => crawl.visitsOf(id)?.first.status)) return;
  const { visit } = await client.request({ url: (startUrls[0] as URL).href, policy });
  if (visit.status !== null || !visit.failure) return;
  throw new RunError(
    `Cannot reach ${startUrls[0]?.origin} (${visit.failure.message}). Check that the server is running.`,
  );
}
