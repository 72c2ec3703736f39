import type { Redis } from 'ioredis';
import type { Brief } from './protocol.js';

// Everything that is kept in Redis. A coordinator can write all of it again, so none of it has to survive.

export const PREFIX = 'rendercrawl';
/** Rings when a crawl starts or ends, so that workers need not wait for their next beat. */
export const BELL = `${PREFIX}:bell`;
const CRAWLS = `${PREFIX}:crawls`;

/** A coordinator that is silent for this long counts as dead. If it was only busy, it announces itself again. */
const BRIEF_TTL_MS = 6000;
const KEY_TTL_MS = 60_000;
/** A key that was made in a crawl's last second has no expiry yet. The list lets whoever comes next remove it. */
const LIST_TTL_MS = 24 * 3600 * 1000;

/** Ours, and then BullMQ's. Its locks and its `stalled-check` work by running out, and must not be renewed. */
const KEYS_OF_A_CRAWL = 'deliveries wait active marker meta id events stalled completed failed';

const EACH_KEY = `
  local base = ARGV[1]
  local function eachKey(act)
    local jobs = {}
    for _, list in ipairs({'wait', 'active'}) do
      for _, id in ipairs(redis.call('LRANGE', base .. list, 0, -1)) do
        if act(base .. id) == 1 then jobs[#jobs + 1] = id end
      end
    end
    for name in string.gmatch('${KEYS_OF_A_CRAWL}', '%S+') do act(base .. name) end
    return jobs
  end`;
const RENEW = `${EACH_KEY}
  return eachKey(function(key) return redis.call('PEXPIRE', key, ${KEY_TTL_MS}) end)`;
const CLEAR = `${EACH_KEY}
  if redis.call('EXISTS', base .. 'brief') == 1 then return end
  eachKey(function(key) redis.call('DEL', key, key .. ':lock') end)
  redis.call('DEL', base .. 'stalled-check')
  redis.call('SREM', KEYS[1], ARGV[2])`;

export const crawlChannel = (crawl: string): string => `${PREFIX}:${crawl}`;
export const workerChannel = (worker: string): string => `${PREFIX}:worker:${worker}`;
const keyOf = (crawl: string, name = ''): string => `${PREFIX}:${crawl}:${name}`;

export async function announce(redis: Redis, crawl: string, brief: Brief): Promise<void> {
  const [before] = await Promise.all([
    redis.exists(keyOf(crawl, 'brief')),
    redis.set(keyOf(crawl, 'brief'), JSON.stringify(brief), 'PX', BRIEF_TTL_MS),
    redis.sadd(CRAWLS, crawl),
    redis.pexpire(CRAWLS, LIST_TTL_MS),
  ]);
  if (before === 0) await redis.publish(BELL, '');
}

export async function withdraw(redis: Redis, crawl: string): Promise<void> {
  await Promise.all([redis.del(keyOf(crawl, 'brief')), clearIfOver(redis, crawl), redis.publish(BELL, crawl)]);
}

/** The brief of each running crawl, unparsed. What dead crawls have left is removed on the way. */
export async function runningCrawls(redis: Redis): Promise<Map<string, string>> {
  const running = new Map<string, string>();
  for (const crawl of await redis.smembers(CRAWLS)) {
    const brief = await redis.get(keyOf(crawl, 'brief'));
    if (brief === null) await clearIfOver(redis, crawl);
    else running.set(crawl, brief);
  }
  return running;
}

/** Puts off the expiry of the crawl's keys, and returns the ids of its jobs that are waiting or under way. */
export async function renew(redis: Redis, crawl: string): Promise<Set<string>> {
  return new Set((await redis.eval(RENEW, 0, keyOf(crawl))) as string[]);
}

export async function clearIfOver(redis: Redis, crawl: string): Promise<void> {
  await redis.eval(CLEAR, 1, CRAWLS, keyOf(crawl), crawl);
}

/** Not a job's return value, which BullMQ would write twice and keep in its stream of events. */
export async function deliver(redis: Redis, crawl: string, delivery: string): Promise<void> {
  const key = keyOf(crawl, 'deliveries');
  await redis.multi().rpush(key, delivery).pexpire(key, KEY_TTL_MS).exec();
}

/** Takes all that has been delivered, and blocks the connection for a moment if there is nothing. */
export async function collect(redis: Redis, crawl: string): Promise<string[]> {
  const key = keyOf(crawl, 'deliveries');
  const [first, rest] = await Promise.all([redis.blpop(key, 2), redis.multi().lrange(key, 0, -1).del(key).exec()]);
  return [...(first ? [first[1]] : []), ...((rest?.[0]?.[1] as string[] | undefined) ?? [])];
}
