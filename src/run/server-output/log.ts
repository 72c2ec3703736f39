import { stripVTControlCharacters } from 'node:util';

/** Lines that the server printed together about one error. */
export interface Entry {
  atMs: number;
  lines: string[];
}

/** From the request for a URL until all of it had been read. */
export interface Load {
  fromMs: number;
  toMs: number;
}

/** A stack trace comes in one write, or in several straight after one another. */
const SAME_ENTRY_MS = 20;
const MAX_ENTRIES = 5000;
const MAX_LINES = 60;
const MAX_LINE_CHARS = 2000;
const ERROR_WORDS = /error|exception|traceback|fatal|panic|fail|unhandled|⨯|\b5\d\d\b(?!\s?ms|\.\d)/i;
const CONTINUATION = /^(\s|[)\]}]|#\d+ |Caused by|Stack trace)/;
/** A line of an access log, such as `GET /billing 500`, belongs with the error that is printed next to it. */
const REQUEST_LINE = /\b(GET|POST|PUT|PATCH|DELETE) \//;

/** What the server of --start-command prints about errors, and which loads were under way. Times count from 1970. */
export class ServerLog {
  readonly entries: Entry[] = [];
  private readonly loads = new Map<string, Load[]>();

  /** Returns the function that takes the text of one stream, as it arrives. */
  reader(): (text: string, atMs?: number) => void {
    let unfinished = '';
    let open: (Entry & { lastMs: number }) | undefined;
    return (text, atMs = Date.now()) => {
      const lines = (unfinished + text).split(/\r?\n/);
      unfinished = (lines.pop() as string).slice(0, MAX_LINE_CHARS);
      for (const raw of lines) {
        const line = stripVTControlCharacters(raw.slice(0, MAX_LINE_CHARS)).trimEnd();
        if (line === '') continue;
        if (open && atMs - open.lastMs <= SAME_ENTRY_MS && belongsTo(open, line)) {
          if (open.lines.push(line) > MAX_LINES) open.lines.splice(MAX_LINES / 2, 1);
          open.lastMs = atMs;
        } else {
          open = ERROR_WORDS.test(line) ? { atMs, lastMs: atMs, lines: [line] } : undefined;
          if (open && this.entries.length < MAX_ENTRIES) this.entries.push(open);
        }
      }
    };
  }

  noteLoad(url: string, load: Load): void {
    this.loads.set(url, [...this.loadsOf(url), load]);
  }

  /** For the next project, to which a page may answer otherwise. */
  clear(): void {
    this.entries.length = 0;
    this.loads.clear();
  }

  loadsOf(url: string): Load[] {
    return this.loads.get(url) ?? [];
  }
}

function belongsTo({ lines }: Entry, line: string): boolean {
  if (CONTINUATION.test(line)) return true;
  const [first, last] = [lines[0] as string, lines.at(-1) as string];
  // Python names the error below its trace.
  if (lines.some((one) => one.startsWith('Traceback')) && CONTINUATION.test(last)) return true;
  return lines.length === 1 && REQUEST_LINE.test(first) && !REQUEST_LINE.test(line) && ERROR_WORDS.test(line);
}
