import type { DrillProgress } from '../model/drill.js';
import { type Progress as CrawlProgress, PHASE_LABELS } from '../model/progress.js';
import { plural } from '../text/plural.js';
import { printable } from '../text/printable.js';
import { wrap } from '../text/wrap.js';
import { withoutUserInfo } from './exit.js';
import { forLog } from './github-actions.js';
import { coloursFor, columnsOf, isTerminal } from './terminal.js';

type Progress = CrawlProgress | DrillProgress;

export interface ProgressDisplay {
  update(progress: Progress): void;
  /** Prints a line that stays. */
  note(text: string): void;
  stop(): void;
}

const FRAME_MS = 100;
/** Often enough to show a CI service that the job is alive, and seldom enough to keep its log short. */
const LINE_MS = 5000;
const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const BAR_CELLS = 16;

/** Redraws in place on a terminal, and prints plain lines anywhere else. */
export async function showProgress(stream: NodeJS.WriteStream, env = process.env): Promise<ProgressDisplay> {
  // A terminal that a script or container opened may have no size, and nothing can be drawn in it.
  const canRedraw = isTerminal(stream, env) && !env.CI && stream.columns > 0 && stream.rows > 0;
  return canRedraw ? liveDisplay(stream) : plainDisplay(stream);
}

export function describeProgress(progress: Progress): string {
  const share = (done: number, left: number, noun: string): string =>
    `${done.toLocaleString('en')} of ${plural(done + left, noun)}`;
  const time = `(${Math.round(progress.elapsedMs / 1000)} s)`;
  if (progress.phase === 'drilling') return `Drilling: ${share(progress.done, progress.left, 'trial')} ${time}`;
  const { phase, pagesDone, pagesLeft, checksDone, checksLeft, suspects, skipped } = progress;
  if (phase === 'starting') return PHASE_LABELS.starting;
  const counts = [
    share(pagesDone, pagesLeft, 'page'),
    checksDone + checksLeft > 0 && share(checksDone, checksLeft, 'link check'),
    suspects > 0 && `${suspects.toLocaleString('en')} suspect`,
    skipped > 0 && `${skipped.toLocaleString('en')} skipped`,
  ];
  return `${PHASE_LABELS[phase]}: ${counts.filter(Boolean).join(', ')} ${time}`;
}

/** Events can be a deadline apart, and the clock should run on between them. */
function tracker(): { update: ProgressDisplay['update']; current(): Progress | undefined } {
  let last: Progress | undefined;
  let lastAtMs = 0;
  return {
    update(progress) {
      last = { ...progress, latest: progress.latest ?? last?.latest } as Progress;
      lastAtMs = performance.now();
    },
    current: () => last && { ...last, elapsedMs: last.elapsedMs + performance.now() - lastAtMs },
  };
}

function plainDisplay(stream: NodeJS.WriteStream): ProgressDisplay {
  const { update, current } = tracker();
  const note = (text: string): void => void stream.write(forLog(`${wrap(text, columnsOf(stream))}\n`));
  let printed: string | undefined;
  const print = (): void => {
    const progress = current();
    const line = progress ? describeProgress(progress) : PHASE_LABELS.starting;
    if (line !== printed) note(line);
    printed = line;
  };
  const timer = setInterval(print, LINE_MS).unref();
  return {
    update,
    note,
    stop() {
      clearInterval(timer);
      const progress = current();
      if (progress && (progress.phase === 'drilling' || progress.pagesDone > 0)) print();
    },
  };
}

async function liveDisplay(stream: NodeJS.WriteStream): Promise<ProgressDisplay> {
  const { createLogUpdate } = await import('log-update');
  // A hidden cursor would stay hidden after kill -9.
  const draw = createLogUpdate(stream, { showCursor: true });
  const { cyan, dim } = coloursFor(stream);
  const { update, current } = tracker();
  let frame = 0;
  const timer = setInterval(() => {
    const progress = current();
    const spinner = cyan(SPINNER.charAt(frame++ % SPINNER.length));
    if (!progress || progress.phase === 'starting') return draw(`${spinner} ${PHASE_LABELS.starting}`);
    const filled = Math.floor(shareDone(progress) * BAR_CELLS);
    const room = Math.max(0, stream.columns - BAR_CELLS - 4);
    const url = printable(withoutUserInfo(progress.latest?.url ?? '')).slice(0, room);
    const bar = cyan('━'.repeat(filled)) + dim('─'.repeat(BAR_CELLS - filled));
    draw(`${spinner} ${describeProgress(progress)}\n  ${bar} ${dim(url)}`);
  }, FRAME_MS).unref();
  return {
    update,
    note: (text) => draw.persist(wrap(text, columnsOf(stream))),
    stop() {
      clearInterval(timer);
      draw.clear();
    },
  };
}

function shareDone(progress: Progress): number {
  if (progress.phase === 'drilling') return progress.done / (progress.done + progress.left);
  const { pagesDone, pagesLeft, checksDone, checksLeft } = progress;
  const done = pagesDone + checksDone;
  return done === 0 ? 0 : done / (done + pagesLeft + checksLeft);
}
