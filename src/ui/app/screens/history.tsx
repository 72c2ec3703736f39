import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../../errors.js';
import type { Job } from '../../../server/api.js';
import { plural } from '../../../text/plural.js';
import { Batches, Empty, matcher, Search } from '../../parts/controls.js';
import { Icon } from '../../parts/icon.js';
import { duration } from '../../text.js';
import { api } from '../api.js';
import { Alert } from '../form/fields.js';
import { crawlRoute, isActive, useJobs } from '../jobs.js';
import { Shell } from '../shell.js';
import { JobBadges, siteOf, whenOf } from './job-facts.js';

const CRAWLS_PER_BATCH = 50;

export function History() {
  const { jobs, problem, refresh } = useJobs();
  const [query, setQuery] = useState('');
  const [chosen, setChosen] = useState<string[]>([]);
  const [doomed, setDoomed] = useState<Job>();
  const [deleteProblem, setDeleteProblem] = useState<string>();

  const matches = matcher(query);
  const shown = jobs?.filter(({ url }) => matches(url));
  const [newer, older] = jobs?.filter(({ jobId }) => chosen.includes(jobId)) ?? [];
  const toggle = (id: string) =>
    setChosen(chosen.includes(id) ? chosen.filter((other) => other !== id) : [...chosen.slice(-1), id]);
  const remove = async ({ jobId }: Job) => {
    setDeleteProblem(await api.delete(jobId).then(() => undefined, messageOf));
    await refresh();
  };
  return (
    <Shell title="History">
      <div class="toolbar">
        <h1>History</h1>
        <Search label="Search crawls" value={query} onChange={setQuery} />
        <button
          type="button"
          class="button primary"
          disabled={!older}
          onClick={() => newer && location.assign(crawlRoute(newer.jobId, older?.jobId))}
        >
          Compare
        </button>
      </div>
      <p class="lead">Tick two crawls to see what is new and what was fixed.</p>
      <Alert>{problem ?? deleteProblem}</Alert>
      {shown?.length === 0 && <Empty>{jobs?.length ? 'No crawl matches.' : 'No crawls yet.'}</Empty>}
      <Batches items={shown ?? []} size={CRAWLS_PER_BATCH} class="stack">
        {(job) => (
          <Row
            key={job.jobId}
            job={job}
            isChosen={chosen.includes(job.jobId)}
            onToggle={() => toggle(job.jobId)}
            onDelete={() => setDoomed(job)}
          />
        )}
      </Batches>
      {doomed && <ConfirmDelete job={doomed} onConfirm={() => remove(doomed)} onClose={() => setDoomed(undefined)} />}
    </Shell>
  );
}

interface RowProps {
  job: Job;
  isChosen: boolean;
  onToggle(): void;
  onDelete(): void;
}

function Row({ job, isChosen, onToggle, onDelete }: RowProps) {
  const { summary, progress } = job;
  const when = whenOf(job.createdAt);
  const name = `${siteOf(job)} of ${when}`;
  const pages = isActive(job) ? progress?.pagesDone : summary?.pages;
  const facts = [
    when,
    pages !== undefined && plural(pages, 'page'),
    summary && duration(summary.durationMs).replaceAll(' ', '\u00a0'),
  ];
  return (
    <article class="card glass past">
      <input
        type="checkbox"
        aria-label={`Choose ${name}`}
        disabled={job.status !== 'completed'}
        checked={isChosen}
        onChange={onToggle}
      />
      <div>
        <h2>
          <a href={crawlRoute(job.jobId)}>{siteOf(job)}</a>
        </h2>
        <p class="sub">{facts.filter(Boolean).join(' · ')}</p>
      </div>
      <p class="meta">
        <JobBadges job={job} />
      </p>
      <button type="button" class="button quiet" aria-label={`Delete ${name}`} onClick={onDelete}>
        <Icon name="bin" />
      </button>
    </article>
  );
}

function ConfirmDelete({ job, onConfirm, onClose }: { job: Job; onConfirm(): void; onClose(): void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const confirm = () => {
    onConfirm();
    dialog.current?.close();
  };
  return (
    <dialog ref={dialog} class="confirm" aria-labelledby="confirm" onClose={onClose}>
      <h2 id="confirm">Delete this crawl?</h2>
      <p>
        The crawl of {siteOf(job)} from {whenOf(job.createdAt)} will be {isActive(job) && 'stopped and '}deleted, with
        its report and screenshots. This cannot be undone.
      </p>
      <div class="actions">
        <button type="button" class="button" onClick={() => dialog.current?.close()}>
          Keep
        </button>
        <button type="button" class="button danger" onClick={confirm}>
          Delete
        </button>
      </div>
    </dialog>
  );
}
