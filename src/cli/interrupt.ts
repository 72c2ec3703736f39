import { EXIT } from './exit.js';

/** One Ctrl-C can arrive twice: from the terminal, and again from npm, which passes signals on. */
const ECHO_MS = 250;

/** Aborts on the first Ctrl-C or SIGTERM, and ends the process on the second. */
export function abortOnInterrupt(): AbortSignal {
  const controller = new AbortController();
  let isStopping = false;
  const onSignal = (): void => {
    if (isStopping) process.exit(EXIT.interrupted);
    controller.abort();
    setTimeout(() => {
      isStopping = true;
    }, ECHO_MS).unref();
  };
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, onSignal);
  return controller.signal;
}
