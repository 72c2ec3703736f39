import { AGENT, type Guest } from '../protocol.js';
import { MARKER, point } from './act/pointing.js';
import { watchScrolling } from './act/scrolling.js';
import { expose } from './expose.js';
import { awaitIdle, watchLoading } from './idle.js';
import { Map } from './natives.js';
import { queryAll, watchShadowRoots } from './read/tree.js';
import { advance } from './settle.js';
import { noteWork } from './watch/activity.js';
import { watchBackgroundTasks } from './watch/background-tasks.js';
import { watchParsing } from './watch/bodies.js';
import { watchErrors } from './watch/errors.js';
import { watchFetch } from './watch/fetch.js';
import { watchRouteLoop } from './watch/route-loop.js';
import { lastStepAt, noteStep, pastOfRoute, watchRoutes } from './watch/routes.js';
import { watchSockets } from './watch/sockets.js';
import { watchTimers } from './watch/timers.js';
import { watchXhr } from './watch/xhr.js';

// The agent as a guest in a page that someone else's test drives. It watches, and holds nothing back.

let scrolled = new Map<Element, ScrollToOptions>();

const guest: Guest = {
  arrive() {
    scrolled = new Map(queryAll('*').map((one) => [one, { top: one.scrollTop, left: one.scrollLeft }]));
    noteWork();
  },
  awaitIdle: (wait) => awaitIdle({ ...wait, fromMs: lastStepAt() }),
  async advance(wait) {
    const reading = await advance({ ...wait, fromMs: lastStepAt() });
    return reading && { reading, past: pastOfRoute() };
  },
  point,
  leave() {
    document.querySelector(MARKER)?.remove();
    for (const [element, place] of scrolled) {
      const hasMoved = element.scrollTop !== place.top || element.scrollLeft !== place.left;
      if (hasMoved) element.scrollTo({ ...place, behavior: 'instant' });
    }
    scrolled.clear();
    noteStep();
  },
};

// Also at about:blank: a pop-up hands that window on to its first page, and this script does not run again.
if (window === window.top && !(AGENT in window)) {
  expose(guest);
  watchShadowRoots();
  watchLoading();
  watchErrors();
  watchTimers();
  watchFetch();
  watchXhr();
  watchParsing();
  watchSockets();
  watchBackgroundTasks();
  watchScrolling();
  watchRoutes();
  watchRouteLoop();
}
