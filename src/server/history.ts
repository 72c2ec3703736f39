import * as fs from 'node:fs';
import { join } from 'node:path';
import { messageOf, RunError } from '../errors.js';
import { Folder } from '../store/folder.js';
import type { Job, Suspect } from './api.js';
import { jobSchema } from './schemas.js';

const JOB_FILE = 'job.json';
const SUSPECTS_FILE = 'suspects.jsonl';

/** The --data folder. Each crawl has an ordinary --out folder in it, with the server's own notes beside the report. */
export class History {
  private readonly lock: Folder;

  constructor(private readonly dir: string) {
    try {
      fs.mkdirSync(dir, { recursive: true });
      fs.accessSync(dir, fs.constants.R_OK | fs.constants.W_OK);
    } catch (error) {
      throw new RunError(`Cannot keep crawls in ${dir} (${messageOf(error)}). Choose another folder with --data.`);
    }
    try {
      this.lock = new Folder(dir);
    } catch {
      throw new RunError(`Another server is using ${dir}. Stop it, or choose another folder with --data.`);
    }
  }

  folderOf(jobId: string): string {
    return join(this.dir, jobId);
  }

  /** Oldest first. A folder that cannot be read is left as it is. */
  load(warn: (text: string) => void): Job[] {
    const names = fs.readdirSync(this.dir).filter((name) => fs.existsSync(join(this.dir, name, JOB_FILE)));
    const jobs = names.flatMap((name) => {
      const job = jobSchema.safeParse(this.readLines(name, JOB_FILE)[0]).data;
      if (job?.jobId === name) return [job];
      warn(`Left out of the history, since it is damaged: ${join(this.dir, name, JOB_FILE)}`);
      return [];
    });
    return jobs.sort((a, b) => a.createdAt.localeCompare(b.createdAt));
  }

  save(job: Job): void {
    const path = join(this.folderOf(job.jobId), JOB_FILE);
    try {
      fs.mkdirSync(this.folderOf(job.jobId), { recursive: true });
      fs.writeFileSync(`${path}.tmp`, `${JSON.stringify(job)}\n`);
      fs.renameSync(`${path}.tmp`, path);
    } catch (error) {
      throw new RunError(`Cannot save the crawl (${messageOf(error)}). Check the server's data folder and its disk.`);
    }
  }

  addSuspect(jobId: string, suspect: Suspect): void {
    fs.appendFileSync(join(this.folderOf(jobId), SUSPECTS_FILE), `${JSON.stringify(suspect)}\n`);
  }

  suspectsOf(jobId: string): Suspect[] {
    return this.readLines(jobId, SUSPECTS_FILE) as Suspect[];
  }

  remove(jobId: string): Promise<void> {
    return fs.promises.rm(this.folderOf(jobId), { recursive: true, force: true, maxRetries: 3 });
  }

  close(): void {
    this.lock.release();
  }

  /** One JSON value a line, as far as they can be read: a process that dies may leave half of the last. */
  private readLines(jobId: string, file: string): unknown[] {
    const values: unknown[] = [];
    try {
      for (const line of fs.readFileSync(join(this.folderOf(jobId), file), 'utf8').split('\n')) {
        if (line) values.push(JSON.parse(line));
      }
    } catch {
      // What came before is intact.
    }
    return values;
  }
}
