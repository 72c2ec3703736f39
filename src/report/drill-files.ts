import { join } from 'node:path';
import type { DrillReport } from '../model/drill.js';
import { DRILL_FILE, PAGE_FILE, PAGE_MARK } from './formatter.js';
import { requireMark } from './index.js';
import { hostOf, htmlPage } from './viewer/page.js';
import { inChunks, writeTogether } from './write.js';

/** Refuses a folder with someone else's index.html or drill.json. */
export async function requireOwnDrillFiles(out: string): Promise<void> {
  await requireMark(join(out, PAGE_FILE), PAGE_MARK);
  await requireMark(join(out, DRILL_FILE), '"startUrls"');
}

export async function writeDrillFiles(report: DrillReport, out: string): Promise<void> {
  const title = `Drill of ${hostOf(report.startUrls)} · rendercrawl`;
  await writeTogether({
    [join(out, DRILL_FILE)]: [`${JSON.stringify(report, undefined, 2)}\n`],
    [join(out, PAGE_FILE)]: inChunks(htmlPage('drill-page', title, report)),
  });
}
