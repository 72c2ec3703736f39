import type { BrowserSettings } from '../browser/tabs/profile.js';
import { type KeeperSettings, SessionKeeper } from './keeper.js';

interface SignIn extends BrowserSettings, Pick<KeeperSettings, 'load'> {
  file: string;
  startUrl: URL;
  signal?: AbortSignal;
}

/** Runs the module of --login, and returns what runs it again when the session is lost. */
export async function signIn({ file, startUrl, signal, load, ...settings }: SignIn): Promise<SessionKeeper> {
  const { loadLogin } = await import('../browser/setup/login.js');
  const login = await loadLogin(file, settings, startUrl, signal);
  await login();
  const { access, isOwn, notice = () => {} } = settings;
  return new SessionKeeper({ session: access.session, signIn: login, load, isOwn, notice }, startUrl.href);
}
