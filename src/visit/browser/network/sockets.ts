import type { BrowserContext, WebSocketRoute } from 'playwright';
import { WebSocket } from 'undici';
import type { FilterSettings } from './browser-filter.js';

type SocketSettings = Omit<FilterSettings, 'pinnedKeys'>;

const ABNORMAL_CLOSURE = 1006;

/**
 * No interception sees a WebSocket's handshake. So a socket that needs the user's headers is opened by this process in
 * the page's place, and one that is blocked is left open with nobody at the other end.
 */
export async function routeSockets(context: BrowserContext, settings: SocketSettings, userAgent = ''): Promise<void> {
  const { access } = settings;
  if (!access.addsHeaders && !access.blocking.isOn) return;
  const isRouted = (url: URL): boolean =>
    access.blocking.isBlocked(url) || (access.addsHeaders && access.isTrusted(url));
  await context.routeWebSocket(
    (url) => isRouted(asHttp(url.href)),
    async (route) => {
      const url = asHttp(route.url());
      if (access.blocking.isBlocked(url)) return route.onMessage(() => {});
      const cookies = await context.cookies(url.href).catch(() => []);
      const cookie = Buffer.from(cookies.map(({ name, value }) => `${name}=${value}`).join('; ')).toString('latin1');
      const { cookie: _, ...secrets } = access.headersFor(url);
      const page = context.pages()[0]?.url() ?? '';
      const origin = page.startsWith('http') ? new URL(page).origin : url.origin;
      const headers = { 'user-agent': userAgent, origin, ...secrets, ...(cookie && { cookie }) };
      const socket = new WebSocket(route.url(), {
        protocols: route.protocols(),
        headers,
        dispatcher: settings.dispatchers.for(url),
      });
      const close = (): void => socket.close();
      context.once('close', close);
      socket.addEventListener('close', () => context.off('close', close));
      await join(route, socket);
    },
  );
}

/** Resolves when the server has answered, since the page's socket opens then. */
function join(route: WebSocketRoute, socket: WebSocket): Promise<unknown> {
  socket.binaryType = 'arraybuffer';
  route.onMessage((message) => socket.readyState === WebSocket.OPEN && socket.send(message));
  route.onClose(() => socket.close());
  socket.addEventListener('message', ({ data }) => route.send(typeof data === 'string' ? data : Buffer.from(data)));
  return new Promise((resolve) => {
    socket.addEventListener('open', resolve);
    socket.addEventListener('close', ({ code = ABNORMAL_CLOSURE, reason }) =>
      route.close({ code, reason }).then(resolve, resolve),
    );
  });
}

function asHttp(address: string): URL {
  return new URL(address.replace(/^ws/, 'http'));
}
