import { useCallback, useEffect, useState } from 'preact/hooks';
import { messageOf } from '../../errors.js';
import type { Job, JobEvents, Suspect } from '../../server/api.js';
import { ApiFailure, api, readEvents } from './api.js';

export const RETRY_MS = 2000;
const LIST_REFRESH_MS = 2000;

export interface Watched {
  job?: Job;
  /** In the order in which they were found. */
  suspects: Suspect[];
  /** Why nothing is heard of the crawl: for now, or for good if it `isGone`. */
  problem?: string;
  isGone?: boolean;
}

export function isActive({ status }: Job): boolean {
  return status === 'queued' || status === 'running';
}

export function crawlRoute(id: string, baselineId?: string): string {
  return baselineId ? `#/compare/${id},${baselineId}/` : `#/crawl/${id}/`;
}

const UPDATES: { [Name in keyof JobEvents]: (data: JobEvents[Name], now: Watched) => Watched } = {
  job: (job, { suspects }) => ({ job, suspects }),
  progress: (progress, now) => ({ ...now, job: now.job && { ...now.job, progress } }),
  suspect: (suspect, now) => ({ ...now, suspects: withSuspect(now.suspects, suspect) }),
  end: (job, { suspects }) => ({ job, suspects }),
};

/** Follows a crawl's events until it ends. The server repeats what came before, so a reload loses nothing. */
export function useWatched(id: string): Watched {
  const [watched, setWatched] = useState<Watched>({ suspects: [] });
  useEffect(() => {
    let retry: ReturnType<typeof setTimeout>;
    const leaving = new AbortController();
    const connect = async () => {
      let hasEnded = false;
      await readEvents(id, leaving.signal, (name, data) => {
        hasEnded = name === 'end';
        setWatched((now) => UPDATES[name as keyof JobEvents]?.(data as never, now) ?? now);
      }).catch(() => {});
      if (!hasEnded && !leaving.signal.aborted) await diagnose();
    };
    // A stream that breaks off does not say why.
    const diagnose = async () => {
      try {
        const job = await api.job(id);
        setWatched(({ suspects }) => ({ job, suspects }));
        if (!isActive(job)) return;
      } catch (error) {
        const isGone = error instanceof ApiFailure && ['NOT_FOUND', 'INVALID_REQUEST'].includes(error.code ?? '');
        setWatched((now) => ({ ...now, problem: messageOf(error), isGone }));
        if (isGone) return;
      }
      if (!leaving.signal.aborted) retry = setTimeout(connect, RETRY_MS);
    };

    connect();
    return () => {
      leaving.abort();
      clearTimeout(retry);
    };
  }, [id]);
  return watched;
}

function withSuspect(suspects: Suspect[], suspect: Suspect): Suspect[] {
  const index = suspects.findIndex(({ url }) => url === suspect.url);
  return index < 0 ? [...suspects, suspect] : suspects.with(index, suspect);
}

/** All crawls, newest first. The list stays fresh while one runs or the server is away. */
export function useJobs(): { jobs?: Job[]; problem?: string; refresh(): Promise<void> } {
  const [state, setState] = useState<{ jobs?: Job[]; problem?: string }>({});
  const refresh = useCallback(
    () =>
      api.list().then(
        (jobs) => setState({ jobs }),
        (error) => setState((now) => ({ ...now, problem: messageOf(error) })),
      ),
    [],
  );
  useEffect(() => {
    if (state.jobs && !state.problem && !state.jobs.some(isActive)) return;
    const timer = setTimeout(refresh, state.jobs || state.problem ? LIST_REFRESH_MS : 0);
    return () => clearTimeout(timer);
  }, [state, refresh]);
  return { ...state, refresh };
}
