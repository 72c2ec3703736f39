import { CrawlForm } from '../form/crawl-form.js';
import { type Draft, readDraft, withoutPassword } from '../form/draft.js';
import { useForm } from '../form/use-form.js';
import { crawlRoute, useJobs } from '../jobs.js';
import { Presets } from '../presets/presets.js';
import { Shell } from '../shell.js';
import { recall, remember } from '../storage.js';
import { JobBadges, siteOf } from './job-facts.js';

const RECENT_CRAWLS = 4;

/** Stands in for the storage where the browser denies it. */
let unstored: Draft | undefined;

export function savedDraft(): Draft {
  return unstored ?? readDraft(recall('draft'));
}

export function keepDraft(draft: Draft): void {
  const kept = withoutPassword(draft);
  unstored = remember('draft', kept) ? undefined : kept;
}

export function Home() {
  const form = useForm({ initial: savedDraft, keep: keepDraft, onStart: (id) => location.assign(crawlRoute(id)) });
  return (
    <Shell title="New crawl">
      <h1>Find what is broken on a site</h1>
      <p class="lead">Dead links, bad redirects, and pages that answer 200 but show an error, a spinner or nothing.</p>
      <div class="home">
        <CrawlForm form={form} />
        <div class="side">
          <Presets form={form} />
          <Recent />
        </div>
      </div>
    </Shell>
  );
}

function Recent() {
  const { jobs = [] } = useJobs();
  if (jobs.length === 0) return null;
  return (
    <section class="card glass padded stack" aria-labelledby="recent">
      <h2 id="recent">Recent crawls</h2>
      <ul class="rows">
        {jobs.slice(0, RECENT_CRAWLS).map((job) => (
          <li key={job.jobId}>
            <a class="row" href={crawlRoute(job.jobId)}>
              {siteOf(job)}
              <span class="meta">
                <JobBadges job={job} />
              </span>
            </a>
          </li>
        ))}
      </ul>
    </section>
  );
}
