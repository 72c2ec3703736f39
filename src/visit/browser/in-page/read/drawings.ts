import { type DataRequest, type Drawing, hasFailed } from '../../../../model/data-request.js';
import { LAYOUT } from '../../../../model/view.js';
import { framesOf } from '../watch/error-values.js';
import { type Tracked, tracked } from '../watch/requests.js';
import { isShownIn } from '../watch/sniffing.js';
import { tidy } from './text.js';
import type { Run } from './walk.js';

// Each thing on the screen is credited to the last answer that came before it was drawn.

const QUOTED = { runs: 4, chars: 200 };

export function readRequests(runs: Run[]): DataRequest[] {
  const drawn = runs.filter(({ area, role, moment }) => moment > 0 && area !== LAYOUT && role !== 'loader');
  return tracked.map((entry) => {
    const { request, moment } = entry;
    if (request.outcome === 'pending') return { ...request, stack: framesOf(entry.origin) };
    const drew = drawingOf(drawnBy(entry, drawn));
    if (!hasFailed(request)) return { ...request, drew };
    if (wasUsedAsText(entry, runs)) return { ...request, outcome: 'ok', detail: undefined, body: undefined, drew };
    return {
      ...request,
      body: tidy(request.body) || undefined,
      stack: framesOf(entry.origin),
      drew,
      drewLater: drawingOf(drawn.filter((run) => run.moment >= Number(moment))),
      drewInstead: drawingOf(drawnInstead(entry, drawn)),
    };
  });
}

/** The parser's own message quotes the text too. */
function wasUsedAsText({ unparsed, moment }: Tracked, runs: Run[]): boolean {
  if (!unparsed) return false;
  const shown = runs.flatMap((run) => (run.moment >= Number(moment) ? run.text : [])).join(' ');
  return isShownIn(shown, unparsed.head) && !shown.includes(tidy(unparsed.error));
}

/** Those of the runs that came from requests which the page made only after this one had failed. */
export function drawnInstead({ moment }: Tracked, runs: Run[]): Run[] {
  const successors = tracked.filter((other) => other.startedAfter >= Number(moment) && other.request.outcome === 'ok');
  return successors.flatMap((other) => drawnBy(other, runs));
}

export function drawingOf(runs: Run[]): Drawing | undefined {
  if (runs.length === 0) return undefined;
  const start = runs.slice(0, QUOTED.runs).map((run) => run.text);
  const text = tidy(start.join(' '), QUOTED.chars);
  return { chars: runs.reduce((sum, { chars }) => sum + chars, 0), parts: runs.length, text };
}

function drawnBy({ moment }: Tracked, runs: Run[]): Run[] {
  if (moment === undefined) return [];
  const next = Math.min(...tracked.flatMap((other) => (Number(other.moment) > moment ? Number(other.moment) : [])));
  return runs.filter((run) => run.moment >= moment && run.moment < next);
}
