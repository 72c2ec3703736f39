import { AGENT, type Guest } from '../protocol.js';
import { noteWork } from './activity.js';
import { watchErrors } from './errors.js';
import { watchFetch } from './fetch.js';
import { Map, stringify } from './natives.js';
import { MARKER, point } from './pointing.js';
import { lastStepAt, noteStep, pastOfRoute, watchRoutes } from './routes.js';
import { watchScrolling } from './scrolling.js';
import { advance, calm, watchLoading } from './settle.js';
import { watchTimers } from './timers.js';
import { queryAll, watchShadowRoots } from './tree.js';
import { watchXhr } from './xhr.js';

// The agent as a guest in a page that someone else's test drives. It watches, and holds nothing back.

let scrolled = new Map<Element, ScrollToOptions>();

const guest: Guest = {
  arrive() {
    scrolled = new Map(queryAll('*').map((one) => [one, { top: one.scrollTop, left: one.scrollLeft }]));
    noteWork();
  },
  calm: (wait) => calm({ ...wait, fromMs: lastStepAt() }),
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

async function call(method: keyof Guest, argument: never): Promise<unknown> {
  const result = await guest[method](argument);
  return 'toJSON' in [] ? { result } : stringify({ result });
}

// Also at about:blank: a pop-up hands that window on to its first page, and this script does not run again.
if (window === window.top && !(AGENT in window)) {
  Object.defineProperty(window, AGENT, { value: call });
  watchShadowRoots();
  watchLoading();
  watchErrors();
  watchTimers();
  watchFetch();
  watchXhr();
  watchScrolling();
  watchRoutes();
}
