import { AGENT, type Agent } from '../protocol.js';
import { activity } from './activity.js';
import { suspectsClosedRoot } from './closed-roots.js';
import { contain, dismissDialogs, stopPage } from './containment.js';
import { watchDepartures } from './departures.js';
import { watchErrors } from './errors.js';
import { watchFetch } from './fetch.js';
import { needsFrames } from './frames.js';
import { collectLinks } from './links.js';
import { stringify } from './natives.js';
import { point } from './pointing.js';
import { goBack, press, survey, watchPresses } from './pressing.js';
import { watchScrolling } from './scrolling.js';
import { advance, calm, watchLoading } from './settle.js';
import { watchTimers } from './timers.js';
import { adoptShadowRoot, queryAll, watchShadowRoots } from './tree.js';
import { watchXhr } from './xhr.js';

// Runs in every document before the page's own scripts. A frame is only asked for its links.

/** Whether `--click` is on. The pool wraps this bundle in a function with that parameter. */
declare const CLICKS: boolean;

/** The browser keeps 250 timing entries, and they are all that tells of the images and fonts of a style sheet. */
const TIMING_ENTRIES = 5000;

const agent: Agent = {
  calm: (wait) => calm(wait).then(() => ({ suspectsClosedRoot: suspectsClosedRoot() })),
  advance,
  point,
  needsFrames,
  stop: stopPage,
  adopt: (root) => void adoptShadowRoot(root as ShadowRoot),
  anchors: () => collectLinks(queryAll('a, area')),
  survey,
  press,
  goBack,
};

async function call(method: keyof Agent, argument: never): Promise<unknown> {
  if (activity.stopped) return undefined;
  const result = await agent[method](argument);
  // A string crosses the protocol much faster than objects do, but some libraries give arrays a toJSON of their own.
  return 'toJSON' in [] ? { result } : stringify({ result });
}

function watchPage(): void {
  performance.setResourceTimingBufferSize(TIMING_ENTRIES);
  watchLoading();
  watchErrors();
  watchTimers();
  watchFetch();
  watchXhr();
  watchScrolling();
  watchDepartures();
  contain();
  if (CLICKS) watchPresses();
}

const isTop = window === window.top;
if ((!isTop || /^https?:$/.test(location.protocol)) && !(AGENT in window)) {
  Object.defineProperty(window, AGENT, { value: call });
  watchShadowRoots();
  dismissDialogs();
  if (isTop) watchPage();
}
