import type { Reaction } from '../../../model/data-request.js';
import type { Pointer } from '../../../model/view.js';
import type { Reading, Wait } from '../protocol.js';
import { agentOf, type FrameAgent } from './frames.js';
import { now, Promise, setTimeout } from './natives.js';
import { withOriginals } from './originals.js';
import { addressOfFrame } from './read/content-frame.js';
import { joinReadings, joinViews } from './read/joining.js';
import { frameDocumentOf } from './read/tree.js';
import { readView, type Seen } from './read/view.js';

// Looks at a page together with the frame that holds its content, if it has one.

export interface Look extends Seen {
  /** That frame's document has not come. */
  awaitsFrame?: boolean;
  inner?: Reading;
}

const POLL_MS = 100;

/** The frame as it was last read, and the requests of the joined reading: the page's, and then the frame's last ones. */
let joined: { frame: Element; agent?: FrameAgent; own: number; skipped: number } | undefined;

/** Undefined while the frame is at work. */
export async function lookAtPage(wait: Wait): Promise<Look | undefined> {
  const look = (): Seen => withOriginals(() => readView(wait.expectations));
  const before = look();
  if (!before.frame) return before;
  const { element } = before.frame;
  if (frameDocumentOf(element)?.URL === 'about:blank') {
    const address = addressOfFrame(element).split('#', 1)[0] as string;
    return { ...before, awaitsFrame: wait.abandonedFrames?.includes(address) === false };
  }
  const agent = agentOf(element);
  if (!agent) return before;
  const endsAt = now() + wait.leftMs;
  const expectations = before.view.expectations?.filter(({ met }) => !met) ?? [];
  const terms = (): Wait => ({ ...wait, leftMs: endsAt - now(), expectations, waitFor: undefined, afterwards: 'keep' });
  const inner = await whileShown(element, agent, () => agent.awaitIdle(terms()).then(() => agent.advance(terms())));
  if (!inner) return undefined;
  const seen = look();
  const { frame, view } = seen;
  return frame?.element === element ? { ...seen, inner, view: joinViews(view, inner.view, frame.position) } : seen;
}

export function withFrame(reading: Reading, { frame, inner, awaitsFrame = false }: Look): Reading {
  joined = undefined;
  if (!frame) return reading;
  const whole = inner ? joinReadings(reading, inner) : reading;
  const own = reading.requests.length;
  const skipped = own + (inner?.requests.length ?? 0) - whole.requests.length;
  joined = { frame: frame.element, agent: inner && agentOf(frame.element), own, skipped };
  return { ...whole, frame: { url: addressOfFrame(frame.element), isPending: awaitsFrame } };
}

/** The page's reactions and then the frame's, in the order of the joined reading. */
export async function withFrameReactions(own: (Reaction | null)[], wait: Wait): Promise<(Reaction | null)[]> {
  if (!joined?.agent) return own;
  const { frame, agent, skipped } = joined;
  const inner = (await whileShown(frame, agent, () => agent.abandon(wait))) ?? [];
  return [...own.slice(0, joined.own), ...inner.slice(skipped)];
}

/** The page's own agent finds links in any frame. */
export function pointInFrame(pointer: Pointer): boolean {
  return pointer.to !== 'link' && joined?.agent?.point(pointer) === true;
}

export function holdsContentIn(frame: Element): boolean {
  return withOriginals(() => readView([])).frame?.element === frame;
}

/** The promises of a document that has been replaced never settle. */
function whileShown<Result>(
  frame: Element,
  agent: FrameAgent,
  work: () => Promise<Result>,
): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    let isOver = false;
    const check = (): void => {
      if (isOver || agentOf(frame) !== agent) resolve(undefined);
      else setTimeout(check, POLL_MS);
    };
    setTimeout(check, POLL_MS);
    work()
      .then(resolve, reject)
      .then(() => {
        isOver = true;
      });
  });
}
