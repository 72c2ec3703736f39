import type { Progress } from '../model/progress.js';

/** How the caller of a run follows it and ends it. */
export interface RunHooks {
  onProgress?(progress: Progress): void;
  /** Told once of each thing that concerns this machine and not the site, and so stays out of the report. */
  onNotice?(text: string): void;
  /** Ends the crawl at once, with a partial report. */
  signal?: AbortSignal;
}
