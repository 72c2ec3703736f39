import type { Baseline } from '../../model/baseline.js';
import type { SavedProject } from '../../model/project.js';
import type { Audited } from '../audited.js';

/** One project's crawl, judged by itself. */
export interface Part extends Audited {
  project: SavedProject;
  baseline?: Baseline;
}

/** It left pages to the projects before it, as it was meant to. */
export function isSampled({ crawl, report }: Part): boolean {
  return crawl.record().isSampled === true && report.stopReason === 'sample';
}
