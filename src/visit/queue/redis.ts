import { isIP } from 'node:net';
import { Redis } from 'ioredis';
import { codeOf, messageOf, RunError } from '../../errors.js';
import { TIMED_OUT, within } from '../deadline.js';

/** Long enough for a Redis that was started at the same moment. */
const FIRST_CONNECTION_MS = 4000;
const RECONNECT_MS = 250;
/** A connection that owes an answer for this long has died without saying so. */
const SILENCE_MS = 10_000;
/** What is left undone after this is left to expire. */
export const FAREWELL_MS = 2000;

/** The address without its password. */
export function redisName(url: string): string {
  return `Redis at ${new URL(url).host}`;
}

/** Fails if Redis is not there now. Later it reconnects for as long as it takes, and commands wait for that. */
export async function openRedis(url: string): Promise<Redis> {
  const { href, protocol, hostname } = new URL(url);
  // ioredis knows TLS only by a scheme in lower case, and names no server, which hosted ones are routed by.
  const servername = isIP(hostname.replace(/^\[|\]$/g, '')) === 0 ? hostname : undefined;
  const redis = new Redis(href, {
    ...(protocol === 'rediss:' && { tls: { servername } }),
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MS,
    connectTimeout: FIRST_CONNECTION_MS,
    socketTimeout: SILENCE_MS,
  });
  let reason = 'no answer';
  const refused = new Promise<Error>((resolve) => {
    redis.on('error', (error) => {
      reason = codeOf(error) ?? messageOf(error);
      if (error.name === 'ReplyError') resolve(error);
    });
  });
  const result = await within(FIRST_CONNECTION_MS, Promise.race([refused, redis.ping()])).catch(
    (error: Error) => error,
  );
  if (result !== TIMED_OUT && !(result instanceof Error)) return redis;
  redis.disconnect();
  if (result === TIMED_OUT) {
    throw new RunError(`Cannot reach ${redisName(url)} (${reason}). Check --redis, and that Redis is running.`);
  }
  // An error about an unknown command repeats its arguments, and a password may be one.
  const said = result.message.replace(/, with args.*/s, '');
  throw new RunError(`${redisName(url)} refused us: ${said}\nCheck the user, password and database in --redis.`);
}

/** Undefined unless this Redis drops keys when it is full. Some hosted ones do not tell. */
export async function evictionWarning(redis: Redis, name: string): Promise<string | undefined> {
  const memory = await redis.info('memory').catch(() => '');
  const policy = /^maxmemory_policy:([\w-]+)/m.exec(memory)?.[1] ?? 'noeviction';
  if (policy === 'noeviction' || /^maxmemory:0\b/m.test(memory)) return undefined;
  return `${name} evicts keys when it is full (${policy}). Visits that it loses are repeated; maxmemory-policy noeviction avoids that.`;
}

/** One more connection, for commands that block or subscribe. */
export function secondLine(redis: Redis): Redis {
  return redis.duplicate().on('error', ignore);
}

/** For messages that are worth nothing later, and so must not pile up while Redis is away. */
export function tell(redis: Redis, channel: string, message: object): void {
  if (redis.status === 'ready') redis.publish(channel, JSON.stringify(message)).catch(ignore);
}

/** For failures that the next beat makes good, or reports if they last. */
export function ignore(): void {}
