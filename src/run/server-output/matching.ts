import type { ServerSuspect } from '../../audit/findings/server-output.js';
import { groupBy } from '../../util/group-by.js';
import type { Entry, Load, ServerLog } from './log.js';

/** Output can arrive a moment after the answer that it is about. */
const LATE_MS = 100;
/** An error that is mostly printed while healthy pages load is the server's routine. */
const MIN_SHARE_WITH_FINDINGS = 0.25;
const MAX_ENTRIES = 2;

export interface Match {
  entries: Entry[];
  /** The entry has the suspect's digest. Others were matched by their time. */
  hasDigest?: true;
}

/** By the id of each suspect that has any: what the server printed about it. */
export function entriesFor(suspects: ServerSuspect[], log: ServerLog): Map<string, Match> {
  const repeats = [...groupBy(log.entries, repeatKeyOf).values()];
  const loadsOf = (suspect: ServerSuspect): Load[] => suspect.times ?? log.loadsOf(suspect.url);
  const suspectLoads = suspects.flatMap(loadsOf);
  const isRoutine = (entries: Entry[]): boolean =>
    entries.filter((entry) => suspectLoads.some((load) => isDuring(entry, load))).length <
    entries.length * MIN_SHARE_WITH_FINDINGS;
  const routine = new Set(repeats.filter(isRoutine));

  function byTime(suspect: ServerSuspect): Entry[] {
    const loads = loadsOf(suspect);
    const isDuringAny = (entry: Entry): boolean => loads.some((load) => isDuring(entry, load));
    // Other pages load at the same time, but not during every load of this one.
    const inEveryLoad = repeats.filter(
      (entries) => loads.length > 0 && loads.every((load) => entries.some((entry) => isDuring(entry, load))),
    );
    const named = inEveryLoad.flatMap(
      (entries) => entries.find((entry) => isDuringAny(entry) && pathsIn(entry).includes(suspect.path)) ?? [],
    );
    if (named.some(({ lines }) => lines.length > 1)) return named;
    const isOthers = (entry: Entry): boolean => pathsIn(entry).length > 0 || digestIn(entry) !== undefined;
    const shareOf = (entries: Entry[]): number => entries.filter(isDuringAny).length / entries.length;
    const unnamed = inEveryLoad
      .filter((entries) => !routine.has(entries))
      .sort((a, b) => shareOf(b) - shareOf(a))
      .flatMap((entries) => entries.find(isDuringAny) as Entry);
    const anonymous = unnamed.filter((entry) => !isOthers(entry));
    // A page that answers 500 has no digest to compare.
    return [...(anonymous.length > 0 ? anonymous : unnamed.filter((one) => pathsIn(one).length === 0)), ...named];
  }

  return new Map(
    suspects.flatMap((suspect): [string, Match][] => {
      const exact = suspect.digest && log.entries.find(({ lines }) => lines.join().includes(suspect.digest as string));
      if (exact) return [[suspect.id, { entries: [exact], hasDigest: true }]];
      const entries = byTime(suspect).slice(0, MAX_ENTRIES);
      return entries.length > 0 ? [[suspect.id, { entries }]] : [];
    }),
  );
}

function isDuring({ atMs }: Entry, { fromMs, toMs }: Load): boolean {
  return atMs >= fromMs && atMs <= toMs + LATE_MS;
}

/** Equal for the repeats of one error, which differ in times and ids. */
function repeatKeyOf({ lines }: Entry): string {
  return lines
    .slice(0, 3)
    .join('\n')
    .replace(/[\da-f-]*\d[\da-f-]*/gi, '');
}

/** Of the requests that it names. */
function pathsIn({ lines }: Entry): string[] {
  return Array.from(
    (lines[0] as string).matchAll(/\b(?:GET|POST|PUT|PATCH|DELETE) (\/[^\s?"]*)/g),
    ([, path]) => path as string,
  );
}

function digestIn({ lines }: Entry): string | undefined {
  return /\bdigest: ['"]?(\w+)/.exec(lines.join())?.[1];
}
