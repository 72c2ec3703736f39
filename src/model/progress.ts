/** Real counts of a running crawl. */
export interface Progress {
  phase: 'starting' | 'crawling' | 'confirming' | 'reporting';
  /** Pages read so far, and those that are known and still to be read. */
  pagesDone: number;
  pagesLeft: number;
  /** The same for links that get only a status check. */
  checksDone: number;
  checksLeft: number;
  /** URLs that looked broken on both loads. The audit has the last word on them. */
  suspects: number;
  skipped: number;
  elapsedMs: number;
  /** The URL whose result caused this event. A suspect's `message` says what looks wrong. */
  latest?: { url: string; status: number | null; suspect: boolean; message?: string; screenshot?: string };
}

export const PHASE_LABELS: Record<Progress['phase'], string> = {
  starting: 'Starting',
  crawling: 'Crawling',
  confirming: 'Confirming',
  reporting: 'Crawled',
};
