import { crawlRoute, useJobs } from '../jobs.js';
import { siteOf, whenOf } from './job-facts.js';
import { Report } from './report.js';

export function Comparison({ id, baselineId }: { id: string; baselineId: string }) {
  const baseline = useJobs().jobs?.find(({ jobId }) => jobId === baselineId);
  return (
    <Report id={id} baselineId={baselineId}>
      <a class="button" href="#/history">
        History
      </a>
      <a class="button" href={crawlRoute(baselineId, id)}>
        Swap
      </a>
      {baseline && (
        <p class="sub">
          The baseline is{' '}
          <a href={crawlRoute(baselineId)}>
            {siteOf(baseline)} of {whenOf(baseline.createdAt)}
          </a>
        </p>
      )}
    </Report>
  );
}
