import type { ComponentChildren } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import { messageOf } from '../../errors.js';
import type { Health } from '../../server/api.js';
import { currentToken, signIn, signOut, TOKEN_NEEDED } from './api.js';
import { Field } from './form/fields.js';
import { IS_FRAMED, Shell } from './shell.js';

/** The name of the window in which a panel has the token entered. */
const SIGN_IN_WINDOW = 'rendercrawl-sign-in';

/** A server that does not answer is not known to need one; the first request will say what is wrong. */
export async function lacksToken(): Promise<boolean> {
  try {
    const { tokenRequired }: Health = await (await fetch('/healthz')).json();
    if (!tokenRequired) signOut();
    return tokenRequired && !(await signIn(currentToken() ?? ''));
  } catch {
    return false;
  }
}

export function TokenGate({ startsLocked, children }: { startsLocked: boolean; children: ComponentChildren }) {
  const [isLocked, setLocked] = useState(startsLocked);
  useLayoutEffect(() => {
    const lock = () => setLocked(true);
    addEventListener(TOKEN_NEEDED, lock);
    return () => removeEventListener(TOKEN_NEEDED, lock);
  }, []);
  useEffect(() => {
    // The target origin keeps the token from any opener but our own panel.
    if (!isLocked && window.name === SIGN_IN_WINDOW) opener?.postMessage({ token: currentToken() }, location.origin);
  }, [isLocked]);
  if (!isLocked) return <>{children}</>;
  const Prompt = IS_FRAMED ? PanelPrompt : TokenPrompt;
  return (
    <Shell title="Sign in" isLocked>
      <section class="card glass notice">
        <h1>This server needs a token</h1>
        <Prompt onSignIn={() => setLocked(false)} />
      </section>
    </Shell>
  );
}

function TokenPrompt({ onSignIn }: { onSignIn(): void }) {
  const [token, setToken] = useState('');
  const [problem, setProblem] = useState<string>();
  const onSubmit = async (event: Event) => {
    event.preventDefault();
    try {
      if (await signIn(token.trim())) onSignIn();
      else setProblem('The server does not accept this token.');
    } catch (error) {
      setProblem(messageOf(error));
    }
  };
  const hint = 'Ask whoever started the server. This browser keeps it until you sign out.';
  return (
    <form onSubmit={onSubmit}>
      <Field label="Token" kind="password" hint={hint} value={token} problem={problem} onChange={setToken}>
        <button type="submit" class="button primary">
          Sign in
        </button>
      </Field>
    </form>
  );
}

/** Any page can draw a panel that looks like ours, so the token is typed only under our own address bar. */
function PanelPrompt({ onSignIn }: { onSignIn(): void }) {
  useLayoutEffect(() => {
    const receive = async ({ origin, source, data }: MessageEvent) => {
      if (origin !== location.origin || typeof data?.token !== 'string' || !(await signIn(data.token))) return;
      (source as Window).close();
      onSignIn();
    };
    addEventListener('message', receive);
    return () => removeEventListener('message', receive);
  }, [onSignIn]);
  const openWindow = () => open(`/${location.search}`, SIGN_IN_WINDOW, 'popup,width=560,height=520');
  return (
    <>
      <p>Enter it in a window of its own, where you can see the server's address.</p>
      <button type="button" class="button primary" onClick={openWindow}>
        Sign in
      </button>
    </>
  );
}
