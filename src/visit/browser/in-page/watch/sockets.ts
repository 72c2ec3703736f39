import { WeakMap, watchConstructor, wrap } from '../natives.js';
import { awaitMessage, channels, closeChannel, watchChannel } from './background-tasks.js';
import { begin, end } from './requests.js';

/** What to do when the page itself closes a connection. */
const closings = new WeakMap<object, () => void>();

/** A WebSocket or an event stream is a request until it opens, and a channel from then on. */
export function watchSockets(): void {
  watchConstructor('WebSocket', (socket) => follow(socket, 'websocket'));
  watchConstructor('EventSource', (source) => follow(source, 'event-stream'));
  wrap(WebSocket.prototype, 'send', (proceed, _, socket) => {
    if (channels.has(socket)) awaitMessage(socket);
    return proceed();
  });
  for (const owner of [WebSocket.prototype, EventSource.prototype] as Pick<EventSource, 'close'>[]) {
    wrap(owner, 'close', (proceed, _, connection) => {
      closings.get(connection)?.();
      return proceed();
    });
  }
}

function follow(connection: WebSocket | EventSource, transport: 'websocket' | 'event-stream'): void {
  const entry = begin(connection.url, { transport }, transport === 'event-stream' ? transport : '');
  if (!entry) return;
  const settle = (outcome: 'ok' | 'network-error' | 'cancelled'): void => {
    if (entry.request.outcome === 'pending') end(entry, { outcome });
  };
  closings.set(connection, () => {
    settle('cancelled');
    closeChannel(connection);
  });
  connection.addEventListener('open', () => {
    settle('ok');
    watchChannel(connection);
  });
  connection.addEventListener('error', () => settle('network-error'));
  connection.addEventListener('close', () => closeChannel(connection));
}
