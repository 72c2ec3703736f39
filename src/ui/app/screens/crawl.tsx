import type { ComponentChildren } from 'preact';
import type { Job } from '../../../server/api.js';
import { isActive, useWatched } from '../jobs.js';
import { siteOf } from './job-facts.js';
import { Live } from './live.js';
import { Notice, Waiting } from './notice.js';
import { Report } from './report.js';

/** One crawl, from its start to its report. `onward` gives the ways on once it is over. */
export function Crawl({ id, onward }: { id: string; onward(job?: Job): ComponentChildren }) {
  const { job, suspects, problem, isGone } = useWatched(id);
  if (problem && (isGone || !job)) {
    return (
      <Notice title={isGone ? 'This crawl is not on the server' : 'The crawl cannot be shown'} text={problem}>
        {onward()}
      </Notice>
    );
  }
  if (!job) return <Waiting text="Loading the crawl" />;
  if (isActive(job)) return <Live job={job} suspects={suspects} problem={problem} />;
  if (job.status === 'completed') return <Report id={id}>{onward(job)}</Report>;
  const title = job.cutOff === 'cancelled' ? 'The crawl was cancelled' : `${siteOf(job)} could not be crawled`;
  return (
    <Notice title={title} text={job.error ?? 'It left no report.'}>
      {onward(job)}
    </Notice>
  );
}
