import { useCallback, useEffect, useState } from 'preact/hooks';
import { messageOf } from '../../errors.js';
import type { Job, JobEvents, Suspect } from '../../server/api.js';
import { ApiFailure, api, crawlUrl } from './api.js';

const RETRY_MS = 2000;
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

/** Follows a crawl's events until it ends. The server repeats what came before, so a reload loses nothing. */
export function useWatched(id: string): Watched {
  const [watched, setWatched] = useState<Watched>({ suspects: [] });
  useEffect(() => {
    let source: EventSource;
    let retry: ReturnType<typeof setTimeout>;
    let isLeft = false;
    const on = <Name extends keyof JobEvents>(name: Name, next: (data: JobEvents[Name], now: Watched) => Watched) =>
      source.addEventListener(name, ({ data }) => setWatched((now) => next(JSON.parse(data), now)));

    const connect = () => {
      source = new EventSource(crawlUrl(id, 'events'));
      on('job', (job, { suspects }) => ({ job, suspects }));
      on('progress', (progress, now) => ({ ...now, job: now.job && { ...now.job, progress } }));
      on('suspect', (suspect, now) => ({ ...now, suspects: withSuspect(now.suspects, suspect) }));
      on('end', (job, { suspects }) => ({ job, suspects }));
      source.addEventListener('end', () => source.close());
      source.onerror = diagnose;
    };
    // An event stream does not say why it failed.
    const diagnose = async () => {
      source.close();
      try {
        const job = await api.job(id);
        setWatched(({ suspects }) => ({ job, suspects }));
        if (!isActive(job)) return;
      } catch (error) {
        const isGone = error instanceof ApiFailure && ['NOT_FOUND', 'INVALID_REQUEST'].includes(error.code ?? '');
        setWatched((now) => ({ ...now, problem: messageOf(error), isGone }));
        if (isGone) return;
      }
      if (!isLeft) retry = setTimeout(connect, RETRY_MS);
    };

    connect();
    return () => {
      isLeft = true;
      clearTimeout(retry);
      source.close();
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
