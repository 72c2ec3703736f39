import { AGENT, type Agent } from '../protocol.js';
import { activity } from './activity.js';
import { contain, stopPage } from './containment.js';
import { watchDepartures } from './departures.js';
import { watchErrors } from './errors.js';
import { watchFetch } from './fetch.js';
import { stringify } from './natives.js';
import { point } from './pointing.js';
import { watchScrolling } from './scrolling.js';
import { advance, calm, watchLoading } from './settle.js';
import { watchTimers } from './timers.js';
import { watchShadowRoots } from './tree.js';
import { watchXhr } from './xhr.js';

// Runs in every document before the page's own scripts. A frame is left alone: the top document reads it.

const agent: Agent = { calm, advance, point, stop: stopPage };

async function call(method: keyof Agent, argument: never): Promise<unknown> {
  if (activity.stopped) return undefined;
  const result = await agent[method](argument);
  // A string crosses the protocol much faster than objects do, but some libraries give arrays a toJSON of their own.
  return 'toJSON' in [] ? { result } : stringify({ result });
}

if (window === window.top && /^https?:$/.test(location.protocol) && !(AGENT in window)) {
  Object.defineProperty(window, AGENT, { value: call });
  watchLoading();
  watchErrors();
  watchTimers();
  watchFetch();
  watchXhr();
  watchShadowRoots();
  watchScrolling();
  watchDepartures();
  contain();
}
