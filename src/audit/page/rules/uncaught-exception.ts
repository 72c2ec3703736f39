import { type PageRule, quote } from '../page.js';
import { generalised, thrownCause } from '../root-cause.js';

/** The browser's own remark that a layout took two frames; nothing was thrown. */
const RESIZE_LOOP = /ResizeObserver loop/;

export const uncaughtException: PageRule<'uncaught-exception'> = {
  id: 'uncaught-exception',
  severity: 'warning',
  help: 'A script on the page threw an exception, or rejected a promise, that nothing caught.',
  needsBrowser: true,
  check({ render }) {
    const thrown = render.exceptions.filter(({ message }) => !RESIZE_LOOP.test(message));
    const distinct = new Map(thrown.map((exception) => [generalised(exception.message), exception]));
    return [...distinct].map(([key, exception]) => ({
      message: `A script threw ${quote(exception.message, 200)}.`,
      cause: thrownCause(exception.message),
      key,
      evidence: { exception },
      requests: exception.source === undefined ? undefined : [exception.source],
    }));
  },
};
