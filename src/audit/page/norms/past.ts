import { type Baseline, factsVersionOf } from '../../../model/baseline.js';
import { hadFault, signatureKey } from '../../../model/content/signature.js';
import type { DataRequest } from '../../../model/data-request.js';
import { FACTS } from '../../../model/facts.js';
import {
  type FaultEvidence,
  type FaultId,
  faultIdOf,
  faultIdsIn,
  unpackFaultId,
} from '../../../model/faults/fault-ids.js';
import { requestFault, scriptFault } from '../../../model/faults/fault-names.js';
import type { SavedCrawl } from '../../../model/saved-crawl.js';
import { pathTemplate } from '../../../model/url/url.js';
import type { Visit } from '../../../model/visit.js';

/**
 * How a fault stands to the baseline. `unrecorded`: the version that made the baseline did not record its kind.
 * `unseen`: the baseline did not see its page.
 */
export type Age = 'new' | 'old' | 'unrecorded' | 'unseen';

export interface Standing {
  age: Age;
  /** The name in its id, as the baseline would have it. */
  fault: string;
  /** The baseline has a finding about it, which must not pass for fixed while the fault lasts. */
  wasReported?: boolean;
}

/** The faults that a baseline had. A fault is old if any of its pages had it, as a new page may bring an old fault along. */
export class Past {
  private readonly factsVersion: number;
  /** By a fault's name, the kinds of page that had it. */
  private readonly places = new Map<string, Set<string>>();
  private readonly kinds = new Set<string>();
  /** The names that faults had in the baseline, by their names now. */
  private readonly formerNames = new Map<string, string>();
  /** Those of an older baseline's signatures, all in one. */
  private readonly hashes: string;
  private readonly ofFindings: Set<string | undefined>;
  private readonly isLike: boolean;
  /** This crawl opened nothing that the baseline had left, so a page that the baseline lacks is a new page. */
  private opensOnlyKnownOrNewPages: boolean;

  constructor(
    private readonly baseline: Baseline,
    crawl: SavedCrawl,
  ) {
    const { signatures = {}, faultIds = {}, pages = {} } = baseline;
    const { signedIn, startUrls } = crawl.record();
    this.factsVersion = factsVersionOf(baseline);
    this.hashes = [...new Set(Object.values(signatures).map(({ faults }) => faults))].join('');
    this.ofFindings = new Set(baseline.findings.map(({ fault }) => fault));
    this.isLike = baseline.rendered && (signedIn || !baseline.signedIn);
    // Credentials may only let the crawl into a preview, or may open pages that the baseline never heard of.
    this.opensOnlyKnownOrNewPages =
      signedIn === (baseline.signedIn ?? false) && startUrls.every((url) => signatureKey(url) in pages);
    for (const key of Object.keys(pages)) this.kinds.add(kindOf(key));
    for (const [key, ids] of Object.entries(faultIds)) {
      for (const { name } of ids.map(unpackFaultId))
        this.places.set(name, (this.places.get(name) ?? new Set<string>()).add(kindOf(key)));
    }
    this.compareWith(crawl);
  }

  standingOf(evidence: FaultEvidence, visit: Visit): Standing | undefined {
    const id = faultIdOf(evidence, visit.finalUrl);
    if (!id) return undefined;
    const fault = this.formerNames.get(id.name) ?? id.name;
    if (this.had({ ...id, name: fault }, visit.url) || this.hadByHash(evidence, visit))
      return { age: 'old', fault, wasReported: this.ofFindings.has(fault) };
    if (this.factsVersion < recordedSince(evidence, visit)) return { age: 'unrecorded', fault };
    return { age: this.couldSee(visit.url) ? 'new' : 'unseen', fault };
  }

  /** Whether the baseline would have a fault of this page, had it been there. */
  private couldSee(url: string): boolean {
    const key = signatureKey(url);
    const page = this.baseline.pages?.[key];
    if (!page) return this.isLike && this.opensOnlyKnownOrNewPages;
    return this.isLike && (page.isHealthy === true || this.baseline.faultIds?.[key] !== undefined);
  }

  private had({ name, isLocal }: FaultId, url: string): boolean {
    const [places, kind] = [this.places.get(name), kindOf(signatureKey(url))];
    return places !== undefined && (!isLocal || places.has(kind) || !this.kinds.has(kind));
  }

  private hadByHash({ request, script, exception }: FaultEvidence, { finalUrl }: Visit): boolean {
    if (this.factsVersion >= FACTS.faultIds) return false;
    const name = request
      ? requestFault(request as DataRequest, finalUrl)
      : script
        ? scriptFault(script.url)
        : exception?.message;
    return name !== undefined && hadFault({ faults: this.hashes }, name);
  }

  /** A fault was renamed if it fails just as one of its page did, and no page has that one any longer. */
  private compareWith(crawl: SavedCrawl): void {
    const unopened = new Set(this.baseline.unopened);
    const present = new Set<string>();
    const pairs = new Map<string, [now: string, before: string]>();
    for (const { first, second } of crawl.visits()) {
      const key = signatureKey(first.url);
      if (first.render && unopened.has(key) && !this.baseline.faultIds?.[key]) this.opensOnlyKnownOrNewPages = false;
      const before = (this.baseline.faultIds?.[key] ?? []).map(unpackFaultId);
      for (const { name, manner } of [first, second ?? []].flat().flatMap(faultIdsIn)) {
        present.add(name);
        if (!manner || this.places.has(name)) continue;
        for (const past of before) if (past.manner === manner) pairs.set(name + past.name, [name, past.name]);
      }
    }
    for (const [now, before] of pairs.values()) {
      if (present.has(before) || this.formerNames.has(now)) continue;
      this.formerNames.set(now, before);
      present.add(before);
    }
  }
}

function recordedSince(
  { request, exception, script, violation, placeholders }: FaultEvidence,
  { render }: Visit,
): number {
  // A thrown object has no stack, and was known by its class alone.
  const isThrown = exception?.stack !== undefined && !render?.loggedErrors?.includes(exception);
  if (isThrown || (placeholders?.[0] && !(placeholders[0].kind ?? placeholders[0].isDoubtful))) return FACTS.findings;
  return request?.outcome || script || (violation && !violation.url) ? FACTS.signatures : FACTS.faultIds;
}

/** Equal for a page and its siblings below the top level, such as /blog/first and /blog/second?page=2. */
function kindOf(key: string): string {
  return pathTemplate(key.replace(/\?[^#]*/g, '').replace(/\/$/, '')).replace(/(?<=[^/#!]\/)[^/#]+$/, '*');
}
