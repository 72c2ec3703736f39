import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { messageOf } from '../../../errors.js';
import { canResume, type Job } from '../../../server/api.js';
import { inFormWords } from '../advice.js';
import { api } from '../api.js';
import { Alert } from '../form/fields.js';
import { isActive, useWatched } from '../jobs.js';
import { siteOf } from './job-facts.js';
import { Live } from './live.js';
import { Notice, Waiting } from './notice.js';
import { Report } from './report.js';

interface CrawlProps {
  id: string;
  /** Gives the ways on once it is over. */
  onward(job?: Job): ComponentChildren;
}

/** One crawl, from its start to its report, and again from where it is resumed. */
export function Crawl(props: CrawlProps) {
  const [resumptions, setResumptions] = useState(0);
  return <Run key={resumptions} {...props} onResumed={() => setResumptions(resumptions + 1)} />;
}

function Run({ id, onward, onResumed }: CrawlProps & { onResumed(): void }) {
  const [refusal, setRefusal] = useState<string>();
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
  if (job.status === 'completed') {
    const resume = () => api.resume(id).then(onResumed, (error) => setRefusal(messageOf(error)));
    return (
      <Report id={id} canResume={canResume(job)}>
        {canResume(job) && (
          <button type="button" class="button primary" onClick={resume}>
            Resume
          </button>
        )}
        {onward(job)}
        <Alert>{inFormWords(refusal ?? job.error ?? '', true)}</Alert>
      </Report>
    );
  }
  const title = job.cutOff === 'cancelled' ? 'The crawl was cancelled' : `${siteOf(job)} could not be crawled`;
  return (
    <Notice title={title} text={inFormWords(job.error ?? 'It left no report.')}>
      {onward(job)}
    </Notice>
  );
}
