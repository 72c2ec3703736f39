import { AGENT } from '../protocol.js';
import { stringify } from './natives.js';
import { activity } from './watch/activity.js';

/** Lets Node.js call these methods by name, for as long as the page has not been stopped. */
export function expose<Name extends string>(methods: Record<Name, (argument: never) => unknown>): void {
  async function call(name: Name, argument: never): Promise<unknown> {
    if (activity.stopped) return undefined;
    const result = await methods[name](argument);
    // A string crosses the protocol much faster than objects do, but some libraries give arrays a toJSON of their own.
    return 'toJSON' in [] ? { result } : stringify({ result });
  }
  Object.defineProperty(window, AGENT, { value: call });
}
