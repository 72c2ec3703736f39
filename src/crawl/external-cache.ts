import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import * as z from 'zod';
import { codeOf, messageOf } from '../errors.js';
import type { Target } from '../model/target.js';
import { isSuccess, type Visit } from '../model/visit.js';
import type { Options } from '../options/schema.js';
import { decodeText } from '../text/decode.js';
import { durationMs } from '../text/duration.js';
import type { Examined } from './examiner.js';
import type { CrawlPolicy } from './politeness/policy.js';

const address = z.url({ protocol: /^https?$/ });
const answerSchema = z.object({
  url: address,
  finalUrl: address,
  status: z.int().refine(isSuccess),
  contentType: z.string().optional(),
  redirects: z.array(z.object({ url: address, status: z.int() })),
  cachedAt: z.iso.datetime(),
});
const fileSchema = z.object({ externalLinks: z.array(answerSchema) });

type Answer = z.output<typeof answerSchema>;
type Link = Pick<Target, 'url' | 'kind' | 'formMethod'>;

/** The links to other sites that answered well in earlier runs. Failures are always asked for again. */
export class ExternalCache {
  private readonly answers = new Map<string, Answer>();
  private readonly file: string;
  private readonly troubles = new Set<string>();
  private hasChanged = false;

  constructor(
    { externalCache = '', externalCacheFile }: Options,
    private readonly policy: Pick<CrawlPolicy, 'scope' | 'secrets'>,
  ) {
    this.file = externalCacheFile;
    const maxAgeMs = durationMs(externalCache) ?? 0;
    for (const answer of this.read()) {
      const ageMs = Date.now() - Date.parse(answer.cachedAt);
      if (ageMs >= 0 && ageMs < maxAgeMs) this.answers.set(answer.url, answer);
    }
  }

  /** The answer that is known, or else that of `examine`. */
  async check(link: Link, examine: () => Promise<Examined>): Promise<Examined> {
    if (link.kind !== 'external' || link.formMethod !== undefined) return examine();
    const known = this.answers.get(link.url);
    if (known && this.mayKeep(known)) return { first: { ...known, durationMs: 0 }, links: [], isSuspect: false };
    const examined = await examine();
    if (!examined.second) this.keep(examined.first);
    return examined;
  }

  save(): void {
    if (!this.hasChanged) return;
    this.hasChanged = false;
    const draft = `${this.file}.${process.pid}.tmp`;
    try {
      mkdirSync(dirname(this.file), { recursive: true });
      try {
        writeFileSync(draft, `${JSON.stringify({ externalLinks: [...this.answers.values()] })}\n`);
        renameSync(draft, this.file);
      } finally {
        rmSync(draft, { force: true });
      }
    } catch (error) {
      this.troubles.add(
        `The cache of external links could not be written to ${this.file} (${codeOf(error) ?? messageOf(error)}).`,
      );
    }
  }

  notices(): string[] {
    return [...this.troubles];
  }

  private read(): Answer[] {
    try {
      return fileSchema.parse(JSON.parse(decodeText(readFileSync(this.file)))).externalLinks;
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return [];
      this.troubles.add(
        `The cache of external links, ${this.file}, is damaged or unreadable, so every link was checked.`,
      );
      this.hasChanged = true;
      return [];
    }
  }

  private keep(visit: Visit): void {
    const { data } = answerSchema.safeParse({ ...visit, cachedAt: new Date().toISOString() });
    if (!data || visit.failure || visit.challenged || !this.mayKeep(data)) return;
    this.answers.set(data.url, data);
    this.hasChanged = true;
  }

  /** What leads back to the site is the site's to answer, and no secret goes into the file. */
  private mayKeep({ finalUrl, redirects }: Answer): boolean {
    const { scope, secrets } = this.policy;
    return [finalUrl, ...redirects.map(({ url }) => url)].every(
      (url) => !scope.origins.isOwn(new URL(url)) && secrets.mask(url) === url,
    );
  }
}
