import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../errors.js';
import type { CrawlRecord } from '../model/saved-crawl.js';
import { withoutPlainFragment } from '../model/url/url.js';
import { flagName, type OptionName, type Options, optionsSchema } from '../options/schema.js';

/** They describe one run, not the crawl. */
const NOT_INHERITED = new Set<string>([
  'out',
  'project',
  'resume',
  'maxTime',
  'maxErrors',
  'browser',
] satisfies OptionName[]);
/** What is stored would mean something else if these changed. */
const FIXED: OptionName[] = ['render', 'query', 'scope', 'siteUrl', 'basePath'];

/** The options of a resumed crawl: those it was started with, under any that are now set to other than their default. */
export function resumedOptions(given: Options, record: CrawlRecord): Options {
  const defaults: Record<string, unknown> = optionsSchema.parse({});
  const inherited = Object.entries(record.options).filter(
    ([name]) =>
      name in optionsSchema.shape &&
      !NOT_INHERITED.has(name) &&
      isDeepStrictEqual(given[name as OptionName], defaults[name]),
  );
  const options: Options = { ...given, ...Object.fromEntries(inherited) };
  const changed = FIXED.find((name) => options[name] !== record.options[name]);
  if (changed) {
    throw new InputError(
      `The crawl in ${given.out} was started with another --${flagName(changed)} setting. Leave that flag out, or drop --resume to start again.`,
    );
  }
  // Whoever resumes a crawl that stopped at a low page limit, and names none, wants the rest.
  const namesNoLimit = given.maxPages === defaults.maxPages;
  return namesNoLimit ? { ...options, maxPages: Math.max(options.maxPages, given.maxPages) } : options;
}

/** A run that is killed before its first page has saved nothing, so the folder may hold an older crawl than expected. */
export function resumeNotice(out: string, saved: CrawlRecord | undefined): string {
  if (!saved) return `There is no saved crawl in ${out}, so this one starts from the beginning.`;
  if (saved.stopReason) return `Resuming the crawl that began at ${saved.startedAt}.`;
  return `The crawl that began at ${saved.startedAt} has ended, and its pages are not visited again. Drop --resume for a new one.`;
}

export function requireSameCrawl(
  record: CrawlRecord,
  out: string,
  { startUrls, signedIn, proxied }: CrawlRecord,
): void {
  if (!isDeepStrictEqual(new Set(startUrls), new Set(record.startUrls.map(withoutPlainFragment)))) {
    throw new InputError(
      `The crawl in ${out} has other start URLs (the first is ${record.startUrls[0]}). Name the same ones, or drop --resume to start again.`,
    );
  }
  if (record.signedIn && !signedIn) {
    throw new InputError(
      `The crawl in ${out} was signed in, and secrets are never saved. Give the same --header, --basic-auth, --storage-state or --login again.`,
    );
  }
  if (record.proxied && !proxied) {
    throw new InputError(`The crawl in ${out} went through a proxy, whose address is never saved. Give --proxy again.`);
  }
}
