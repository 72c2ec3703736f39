// The entry point of /bookmarklet.js, which runs in a foreign page.
import { HELLO, READY } from './messages.js';
import { openPanel, type Panel } from './panel.js';

/** A forbidden frame loads an error page, which stays silent. Browsers allow a window for about 5 s after a click. */
const SILENCE_AFTER_LOAD_MS = 1500;
/** Some browsers send no load event for a forbidden frame. */
const MAX_LOAD_MS = 15_000;

const script = document.currentScript as HTMLScriptElement;
const server = new URL(script.src).origin;
script.remove();

try {
  greet(openPanel(`${server}/?url=${encodeURIComponent(location.href)}`));
} catch {
  askLoaderForWindow();
}

function greet({ frame, closed, close }: Panel): void {
  let hasAnswered = false;
  const giveUp = () => {
    if (hasAnswered || closed.aborted) return;
    close();
    askLoaderForWindow();
  };
  const onMessage = ({ source, origin, data }: MessageEvent) => {
    if (source !== frame.contentWindow || origin !== server || data !== READY) return;
    hasAnswered = true;
    frame.contentWindow?.postMessage(HELLO, server);
  };
  const onViolation = ({ disposition, blockedURI }: SecurityPolicyViolationEvent) => {
    if (disposition === 'enforce' && blockedURI.startsWith(server)) giveUp();
  };
  addEventListener('message', onMessage, { signal: closed });
  addEventListener('securitypolicyviolation', onViolation, { signal: closed });
  frame.onload = () => setTimeout(giveUp, SILENCE_AFTER_LOAD_MS);
  setTimeout(giveUp, MAX_LOAD_MS);
}

function askLoaderForWindow(): void {
  script.dispatchEvent(new Event('error'));
}
