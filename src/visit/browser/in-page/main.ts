import { AGENT, type Agent, type Rest, type Wait } from '../protocol.js';
import { routesAllLinks } from './act/hash-router.js';
import { move } from './act/moving.js';
import { point as pointInDocument } from './act/pointing.js';
import { aim, goBack, look, rest, survey, take, watchPresses } from './act/pressing.js';
import { watchScrolling } from './act/scrolling.js';
import { expose } from './expose.js';
import { holdsContentIn, pointInFrame } from './framed-page.js';
import { exposeToFrames, isWatchableFrame } from './frames.js';
import { awaitIdle, watchLoading } from './idle.js';
import { suspectsClosedRoot } from './read/closed-roots.js';
import { collectLinks } from './read/links.js';
import { adoptShadowRoot, queryAll, watchShadowRoots } from './read/tree.js';
import { abandon, advance } from './settle.js';
import { route } from './watch/activity.js';
import { watchBackgroundTasks } from './watch/background-tasks.js';
import { watchParsing } from './watch/bodies.js';
import { contain, dismissDialogs, stopPage } from './watch/containment.js';
import { watchDepartures } from './watch/departures.js';
import { watchErrors } from './watch/errors.js';
import { watchFetch } from './watch/fetch.js';
import { awaitsVisitor, watchInput } from './watch/input.js';
import { watchRouteLoop } from './watch/route-loop.js';
import { watchSockets } from './watch/sockets.js';
import { awaitPaint, watchTimers } from './watch/timers.js';
import { watchXhr } from './watch/xhr.js';

// Runs in every document before the page's own scripts. Another origin's frame is only asked for its links.

/** Whether `--click` is on. The pool wraps this bundle in a function with that parameter. */
declare const CLICKS: boolean;

/** The browser keeps 250 timing entries, and they are all that tells of the images and fonts of a style sheet. */
const TIMING_ENTRIES = 5000;

const point: Agent['point'] = (pointer) => pointInFrame(pointer) || pointInDocument(pointer);

const agent: Agent = {
  awaitIdle: (wait) => awaitRest({ ...wait, fromMs: route.pageTime }),
  advance: (wait) => advance({ ...wait, fromMs: route.pageTime }),
  abandon,
  point,
  routesAllLinks,
  stop: stopPage,
  adopt: (root) => void adoptShadowRoot(root as ShadowRoot),
  anchors: () => collectLinks(queryAll('a, area')),
  survey,
  take,
  aim,
  rest,
  look,
  goBack,
  move,
};

async function awaitRest(wait: Wait): Promise<Rest> {
  await awaitIdle(wait);
  const needsInput = awaitsVisitor();
  if (needsInput) awaitPaint();
  return { suspectsClosedRoot: suspectsClosedRoot(), awaitsVisitor: needsInput };
}

function watchWork(): void {
  exposeToFrames({ awaitIdle, advance, abandon, point, holdsContentIn });
  performance.setResourceTimingBufferSize(TIMING_ENTRIES);
  watchLoading();
  watchErrors();
  watchTimers();
  watchFetch();
  watchXhr();
  watchParsing();
  watchSockets();
  watchBackgroundTasks();
  watchScrolling();
  watchRouteLoop();
  watchDepartures(!isTop);
}

function watchPage(): void {
  watchInput();
  contain();
  if (CLICKS) watchPresses();
}

const isTop = window === window.top;
if ((!isTop || /^https?:$/.test(location.protocol)) && !(AGENT in window)) {
  expose(agent);
  watchShadowRoots();
  dismissDialogs();
  if (isTop || isWatchableFrame()) watchWork();
  if (isTop) watchPage();
}
