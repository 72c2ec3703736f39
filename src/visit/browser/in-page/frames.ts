import type { Reaction } from '../../../model/data-request.js';
import type { Pointer } from '../../../model/view.js';
import type { Reading, Wait } from '../protocol.js';

// A frame of the page's own origin has an agent of its own. The agent around it drives it, if it holds the content.

/** Called from document to document, without Node.js. */
export interface FrameAgent {
  awaitIdle(wait: Wait): Promise<void>;
  advance(wait: Wait): Promise<Reading | undefined>;
  abandon(wait: Wait): Promise<(Reaction | null)[]>;
  point(pointer: Pointer): boolean;
  holdsContentIn(frame: Element): boolean;
}

const FRAME_AGENT = '__rendercrawlFrame';

export function exposeToFrames(agent: FrameAgent): void {
  Object.defineProperty(window, FRAME_AGENT, { value: agent });
}

/** Undefined until the frame has a document, and in a sandbox that runs no scripts. */
export function agentOf(frame: Element): FrameAgent | undefined {
  const inner = (frame as HTMLIFrameElement).contentDocument;
  const view = inner?.URL === 'about:blank' ? undefined : inner?.defaultView;
  return view?.matchMedia('(scripting: none)').matches ? undefined : agentIn(view);
}

/** Libraries take untouched built-ins from a hidden, blank frame and then remove it, which would end the agent's promises. */
export function isWatchableFrame(): boolean {
  const frame = window.frameElement as HTMLIFrameElement | null;
  if (!frame) return false;
  return location.href !== 'about:blank' || frame.src.startsWith('http') || frame.srcdoc?.length > 0;
}

/** This document is the page, or the frame that holds the page's content. */
export function holdsContent(): boolean {
  return window === window.top || (frameElement !== null && agentIn(parent)?.holdsContentIn(frameElement) === true);
}

function agentIn(view: Window | null | undefined): FrameAgent | undefined {
  return (view as { [FRAME_AGENT]?: FrameAgent } | null | undefined)?.[FRAME_AGENT];
}
