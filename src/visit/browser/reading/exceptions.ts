import type { Exception, Render } from '../../../model/render.js';
import type { Reading } from '../protocol.js';

/** What was thrown and what was logged. The times of `thrown` count from 1970. */
export function exceptionsOf(reading: Reading, thrown: Exception[]): Pick<Render, 'exceptions' | 'loggedErrors'> {
  const exceptions = thrown
    .flatMap((one) => described(one, reading))
    .map((one) => ({ ...one, atMs: Math.round(Number(one.atMs) - reading.timeOrigin) }));
  const logged = reading.loggedErrors.filter(({ message }) => !exceptions.some((one) => isSame(one.message, message)));
  const withDigest = (one: Exception): Exception => {
    const digest = reading.digests.find(({ message }) => isSame(one.message, message))?.digest;
    return digest ? { ...one, digest } : one;
  };
  return {
    exceptions: exceptions.map(withDigest),
    loggedErrors: logged.length > 0 ? logged.map(withSource).map(withDigest) : undefined,
  };
}

/** The browser names a thrown object by its class alone, and so takes all of one class for the same. */
function described(exception: Exception, { thrownObjects }: Reading): Exception[] {
  const type = exception.stack === undefined && /(?:^|: )([\w$]+)(?:\(\d+\))?$/.exec(exception.message)?.[1];
  const objects = thrownObjects.filter((one) => one.type === type);
  return objects.length > 0 ? objects.map(({ message }) => ({ ...exception, message })) : [exception];
}

/** The browser may name an Error by its class where the page goes by its `name`. */
function isSame(thrown: string, logged: string): boolean {
  const [one, other] = [thrown, logged].map((text) => text.replace(/^[\w$]*: /, '').slice(0, 200));
  return one === other;
}

function withSource({ message, stack, atMs }: Exception): Exception {
  return { message, source: /(https?:\/\/\S+?):\d+:\d+/.exec(stack ?? '')?.[1], stack, atMs };
}
