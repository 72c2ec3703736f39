import { DRILL_HOOK, type DrillHook } from '../drill-hook.js';
import { guardFarewells, guardMessages, installGuard, raiseGuard } from './act/guard.js';
import { Set, stringify, wrap } from './natives.js';

// Runs in every document of a drill's loads, for what leaves a page where no interception sees it.

/** The digests of the healthy page's messages, or null in the load that records them. The injector wraps this bundle. */
declare const USUAL: string[] | null;

const MAX_MESSAGE_BYTES = 100_000;

const usual = USUAL && new Set(USUAL);
const told = new Set<string>();
let isMisled = false;

const hook: DrillHook = {
  mislead() {
    isMisled = true;
  },
  end: raiseGuard,
};

function mayLeave(message: unknown): boolean {
  if (usual && !isMisled) return true;
  const digest = digestOf(message);
  if (digest && usual?.has(digest)) return true;
  if (told.size < told.add(digest).size) Reflect.get(window, DRILL_HOOK.report)?.(digest).catch(() => {});
  return !usual;
}

/** Empty for a message that cannot be compared. */
function digestOf(message: unknown): string {
  try {
    const text = stringify([message], (_, value) => plainOf(value));
    let hash = 0x811c9dc5;
    for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
    return `${text.length}:${hash}`;
  } catch {
    return '';
  }
}

function plainOf(value: unknown): unknown {
  const view = value instanceof ArrayBuffer ? new DataView(value) : value;
  if (ArrayBuffer.isView(view) && view.byteLength <= MAX_MESSAGE_BYTES) {
    return new Uint8Array(view.buffer, view.byteOffset, view.byteLength).join();
  }
  if (Object(value) !== value || /^\[object (Object|Array)]$/.test(Object.prototype.toString.call(value))) return value;
  throw new TypeError('It has content that JSON does not show');
}

Object.defineProperty(window, DRILL_HOOK.name, { value: hook });
installGuard();
guardMessages(mayLeave);
guardFarewells(() => isMisled);
// What they carry cannot be seen, so the page is to use its fallback, as in a browser without them.
for (const name of ['WebTransport', 'WebSocketStream', 'fetchLater']) Reflect.deleteProperty(window, name);
// While it waits for such a request, the page cannot be told that the answer will be a fault.
wrap(XMLHttpRequest.prototype, 'open', (proceed, args) => {
  if (usual && args.length > 2 && !args[2]) hook.mislead();
  return proceed();
});
