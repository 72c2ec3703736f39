import { Map, now, Set, watchConstructor, wrap } from '../natives.js';
import { noteWork } from './activity.js';

// Work that a page hands to something other than a server: a worker, a database or a compiler.

/** How long a page that looks finished waits. Many a worker is started long before it is needed. */
const PATIENCE_MS = { task: 3000, greeting: 300 };
/** A channel's first messages build the page, one part after another. Later ones are a feed, which never ends. */
const BUILDING_MS = 3000;
/** The same for what the page sends. */
const MAX_AWAITED_MESSAGES = 20;

/** With the time until which each is waited for. */
const tasks = new Map<object, number>();
/** Workers and connections, which may speak up at any time. */
export const channels = new Set<object>();
const messages = new Map<object, number>();
let heardAt = Number.NEGATIVE_INFINITY;

export function watchBackgroundTasks(): void {
  watchConstructor('Worker', watchChannel);
  watchConstructor('SharedWorker', ({ port }) => watchChannel(port));
  for (const owner of [Worker.prototype, MessagePort.prototype] as Pick<Worker, 'postMessage'>[]) {
    wrap(owner, 'postMessage', (proceed, _, channel) => {
      if (channels.has(channel)) awaitMessage(channel, PATIENCE_MS.task);
      return proceed();
    });
  }
  wrap(Worker.prototype, 'terminate', (proceed, _, worker) => {
    closeChannel(worker);
    return proceed();
  });
  wrap(IDBFactory.prototype, 'open', (proceed) => awaitEvent(proceed(), 'success', 'error', 'blocked'));
  wrap(IDBDatabase.prototype, 'transaction', (proceed) => awaitEvent(proceed(), 'complete', 'abort'));
  for (const name of ['compile', 'compileStreaming', 'instantiate', 'instantiateStreaming'] as const) {
    wrap(WebAssembly, name, (proceed) => awaitPromise(proceed()));
  }
}

/** The time until which a page that looks finished still waits. */
export function backgroundTasksEndAt(): number {
  return Math.max(0, ...tasks.values());
}

/** A channel has spoken of late, and may have more parts of the page to send. */
export function mayHearMore(withinMs = PATIENCE_MS.task): boolean {
  return channels.size > 0 && now() - heardAt < withinMs;
}

/** For another route in the same document, whose channels may have as much to say again. */
export function forgetMessages(): void {
  tasks.clear();
  messages.clear();
}

export function hasBackgroundTasks(): boolean {
  return tasks.size + channels.size > 0;
}

export function watchChannel(channel: EventTarget): void {
  const openedAt = now();
  channels.add(channel);
  awaitMessage(channel);
  channel.addEventListener('error', () => tasks.delete(channel) && noteWork());
  channel.addEventListener('message', () => {
    const wasAwaited = tasks.delete(channel);
    const isBuilding = now() - openedAt < BUILDING_MS;
    if (isBuilding) {
      heardAt = now();
      tasks.set(channel, heardAt + PATIENCE_MS.greeting);
    }
    if (wasAwaited || isBuilding) noteWork();
  });
}

export function awaitMessage(channel: object, patienceMs = PATIENCE_MS.greeting): void {
  if (countMessage(channel)) tasks.set(channel, now() + patienceMs);
}

export function closeChannel(channel: object): void {
  channels.delete(channel);
  tasks.delete(channel);
  noteWork();
}

/** False once the channel has shown itself to be a feed. */
function countMessage(channel: object): boolean {
  const count = (messages.get(channel) ?? 0) + 1;
  messages.set(channel, count);
  return count <= MAX_AWAITED_MESSAGES;
}

function awaitEvent<Target extends EventTarget>(target: Target, ...types: string[]): Target {
  const finish = start(target);
  for (const type of types) target.addEventListener(type, finish);
  return target;
}

function awaitPromise<Value>(promise: Promise<Value>): Promise<Value> {
  return promise.finally(start(promise));
}

/** A page that keeps writing to its database is not waited for without end. */
function start(task: object): () => void {
  if (!countMessage(tasks)) return () => {};
  tasks.set(task, now() + PATIENCE_MS.task);
  return () => {
    if (tasks.delete(task)) noteWork();
  };
}
