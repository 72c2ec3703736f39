// The entry point of the server's web UI.
import './no-eval.js';
import { render } from 'preact';
import { root } from '../embedded.js';
import { signIn } from './api.js';
import { App } from './app.js';
import { Framed, FrameRefused, framingOrigin } from './framed.js';
import { keepDraft, savedDraft } from './screens/home.js';
import { IS_FRAMED } from './shell.js';
import { recallText, remember } from './storage.js';
import { lacksToken, TokenGate } from './token-gate.js';
import './styles/index.css';

const query = new URLSearchParams(location.search);

keepTheme();
(IS_FRAMED ? framedApp() : ownApp()).then((app) => render(app, root()));

async function ownApp() {
  const [url, token] = [query.get('url'), query.get('token')];
  // A reload must not undo later edits, and a token does not belong in the history.
  history.replaceState(null, '', `/${location.hash}`);
  // Also without a new URL, so that a password which an earlier version stored goes.
  keepDraft({ ...savedDraft(), ...(url && { url }) });
  if (token) await signIn(token).catch(() => false);
  return (
    <TokenGate startsLocked={await lacksToken()}>
      <App />
    </TokenGate>
  );
}

async function framedApp() {
  const origin = await framingOrigin();
  if (!origin) return <FrameRefused />;
  return (
    <TokenGate startsLocked={await lacksToken()}>
      <Framed origin={origin} url={query.get('url') ?? ''} />
    </TokenGate>
  );
}

/** The theme switch only marks the document, since a report on disk has nowhere to store the choice. */
function keepTheme(): void {
  const html = document.documentElement;
  const theme = recallText('theme');
  if (theme) html.dataset.theme = theme;
  new MutationObserver(() => remember('theme', html.dataset.theme)).observe(html, { attributeFilter: ['data-theme'] });
}
