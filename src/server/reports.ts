import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import type { Audited } from '../audit/audited.js';
import { programLayer } from '../options/layers.js';
import { auditJson } from '../report/formats/audit-json/index.js';
import { REPORT_FILE } from '../report/formatter.js';
import { type FormatName, format } from '../report/index.js';
import { viewerData } from '../report/viewer/data.js';
import { jsonPieces } from '../report/viewer/page.js';
import { inChunks } from '../report/write.js';
import { reopen } from '../run/index.js';
import type { Job } from './api.js';
import type { History } from './history.js';
import { Refusal } from './refusal.js';

type Text = Iterable<string> | Promise<Iterable<string>>;

export const FILE_ENDINGS: Record<FormatName, string> = {
  terminal: 'terminal.txt',
  brief: 'brief.json',
  json: 'json',
  html: 'html',
  graph: 'graph.html',
  tree: 'tree.txt',
  pages: 'pages.txt',
  'map-json': 'map.json',
  graphml: 'graphml',
  csv: 'csv',
  txt: 'txt',
  'audit-json': 'audit.json',
  junit: 'junit.xml',
  sarif: 'sarif',
  github: 'github.txt',
  markdown: 'md',
  sitemap: 'sitemap.xml',
};

const SCREENSHOT_NAME = /^[\w-][\w.-]*\.png$/;

/** What can be read of a job. Each text is made from the saved crawl as the client takes it. */
export class Reports {
  constructor(private readonly history: History) {}

  inFormat(job: Job, name: FormatName, against?: Job): Promise<Readable> {
    return this.stream(job, (audited) => format(name, audited, { out: this.folderOf(job), colour: false }), against);
  }

  auditJson(job: Job): Promise<Readable> {
    return this.stream(job, (audited) => inChunks(auditJson(audited)));
  }

  /** The job, with its audit-json as `result`. */
  state(job: Job): Promise<Readable> {
    return this.stream(job, function* (audited) {
      yield `${JSON.stringify(job).slice(0, -1)},"result":`;
      yield* inChunks(auditJson(audited));
      yield '}';
    });
  }

  viewer(job: Job, against?: Job): Promise<Readable> {
    return this.stream(job, (audited) => inChunks(jsonPieces(viewerData(audited))), against);
  }

  /** Also while the crawl runs. */
  async screenshot({ jobId }: Job, name: string): Promise<Buffer> {
    const path = join(this.history.folderOf(jobId), 'screenshots', name);
    const png = SCREENSHOT_NAME.test(name) && (await readFile(path).catch(() => undefined));
    if (!png) throw new Refusal('NOT_FOUND', 'This crawl has no such screenshot.');
    return png;
  }

  private async stream(job: Job, textOf: (audited: Audited) => Text, against?: Job): Promise<Readable> {
    const baseline = against && join(this.folderOf(against), REPORT_FILE);
    const audited = await reopen(this.folderOf(job), [programLayer({ baseline })]);
    try {
      return Readable.from(await textOf(audited), { objectMode: false }).once('close', () => audited.close());
    } catch (error) {
      audited.close();
      throw error;
    }
  }

  private folderOf({ jobId, status, error }: Job): string {
    if (status === 'completed') return this.history.folderOf(jobId);
    const why = status === 'failed' ? `It failed: ${error}` : `It is still ${status}.`;
    throw new Refusal('NO_REPORT', `The crawl has no report. ${why}`);
  }
}
