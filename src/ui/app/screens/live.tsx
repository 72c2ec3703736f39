import { useEffect, useState } from 'preact/hooks';
import { messageOf } from '../../../errors.js';
import { PHASE_LABELS, type Progress } from '../../../model/progress.js';
import type { Job, Suspect } from '../../../server/api.js';
import { Badge } from '../../parts/badges.js';
import { Batches, Empty } from '../../parts/controls.js';
import { Picture } from '../../parts/screenshot.js';
import { count, originOf, shortUrl } from '../../text.js';
import { api, crawlFile } from '../api.js';
import { Alert } from '../form/fields.js';
import { Shell } from '../shell.js';
import { siteOf } from './job-facts.js';

const SUSPECTS_PER_BATCH = 24;

export function Live({ job, suspects, problem }: { job: Job; suspects: Suspect[]; problem?: string }) {
  const [isCancelling, setCancelling] = useState(false);
  const [cancelProblem, setCancelProblem] = useState<string>();
  const cancel = () => {
    setCancelling(true);
    setCancelProblem(undefined);
    api.cancel(job.jobId).catch((error) => {
      setCancelling(false);
      setCancelProblem(messageOf(error));
    });
  };
  const { progress } = job;
  const phase =
    job.status === 'queued' ? 'Waiting for other crawls to end' : PHASE_LABELS[progress?.phase ?? 'starting'];
  return (
    <Shell title={`Crawling ${siteOf(job)}`}>
      <Alert>{problem ?? cancelProblem}</Alert>
      <section class="card glass verdict">
        <div class="live-head">
          <Ring progress={progress} />
          <div class="live-text">
            <p class="phase" role="status">
              {isCancelling ? 'Cancelling' : phase}
            </p>
            <h1>{siteOf(job)}</h1>
            <p class="url muted latest">{shortUrl(progress?.latest?.url ?? '', originOf(job.url))}</p>
          </div>
          <button type="button" class="button" disabled={isCancelling} onClick={cancel}>
            Cancel
          </button>
        </div>
        {progress && <Counts progress={progress} suspects={Math.max(progress.suspects, suspects.length)} />}
      </section>
      <section>
        <h2>Found so far</h2>
        {suspects.length === 0 && <Empty>Nothing looks broken yet.</Empty>}
        <Batches items={suspects} size={SUSPECTS_PER_BATCH} class="gallery suspects">
          {(suspect) => <SuspectCard key={suspect.url} job={job} suspect={suspect} />}
        </Batches>
      </section>
    </Shell>
  );
}

/** The share of the URLs known so far, so it falls back when a page reveals many more. */
function Ring({ progress }: { progress: Progress | null }) {
  const done = progress ? progress.pagesDone + progress.checksDone : 0;
  const known = progress ? done + progress.pagesLeft + progress.checksLeft : 0;
  const percent = known && Math.floor((100 * done) / known);
  return (
    <div
      class={done ? 'ring' : 'ring waiting'}
      role="progressbar"
      aria-label="Progress"
      aria-valuenow={percent}
      aria-valuetext={`${count(done)} of ${count(known)} known URLs`}
    >
      <svg viewBox="0 0 100 100" aria-hidden="true">
        <circle class="track" cx="50" cy="50" r="44" />
        <circle class="arc" cx="50" cy="50" r="44" pathLength="100" stroke-dashoffset={100 - percent} />
      </svg>
      <p>
        <b>{percent}%</b>
        <span class="count">
          {count(done)} of {count(known)}
        </span>
      </p>
    </div>
  );
}

function Counts({ progress, suspects }: { progress: Progress; suspects: number }) {
  const clock = useClock(progress.elapsedMs);
  const figures: [label: string, value: string, tone?: string][] = [
    ['Pages read', count(progress.pagesDone)],
    ['Links checked', count(progress.checksDone)],
    ['Waiting', count(progress.pagesLeft + progress.checksLeft)],
    ['Look broken', count(suspects), suspects > 0 ? 'error' : undefined],
    ['Skipped', count(progress.skipped)],
    ['Time', clock],
  ];
  return (
    <dl class="figures">
      {figures.map(([label, value, tone]) => (
        <div key={label} class={tone}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Minutes and seconds. It runs on between events, which a slow page can hold up. */
function useClock(elapsedMs: number): string {
  const [nowMs, setNowMs] = useState(elapsedMs);
  useEffect(() => {
    const start = performance.now() - elapsedMs;
    const timer = setInterval(() => setNowMs(performance.now() - start), 1000);
    return () => clearInterval(timer);
  }, [elapsedMs]);
  const seconds = Math.floor(Math.max(nowMs, elapsedMs) / 1000);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
}

function SuspectCard({ job, suspect: { url, status, message, screenshot } }: { job: Job; suspect: Suspect }) {
  const name = shortUrl(url, originOf(job.url));
  return (
    <article class="card glass">
      {screenshot && (
        <Picture source={crawlFile(job.jobId, screenshot)} path={screenshot} label={`Screenshot of ${name}`} />
      )}
      <div class="caption">
        <h3 class="meta">
          <Badge tone="error">{status ?? 'No answer'}</Badge>
          <span class="url">{name}</span>
        </h3>
        <p>{message}</p>
      </div>
    </article>
  );
}
