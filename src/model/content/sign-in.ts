import type { Doc } from '../doc.js';
import { routePath } from '../url/url.js';
import type { Visit } from '../visit.js';

type Answer = Pick<Visit, 'finalUrl' | 'redirects'> & { doc?: Pick<Doc, 'hasPasswordField'> };

const SIGN_IN_PATH =
  /\/((wp-|user[-_])?log[-_]?(in|on)|sign[-_]?(in|on)|sso|saml2?|oauth2?|auth|authori[sz]e|authenticate|sessions?\/new|anmelden|connexion)(\.\w+)?(\/|$)/i;
const SIGN_IN_HOST = /^(login|signin|sso|auth|accounts)\./;
const SIGN_IN_QUERY = /[?&](client_id|SAMLRequest)=/;
const SIGN_IN_LABEL =
  /\b(log|sign)[- ]?(in|on)\b|anmelden|connexion|iniciar sesi|accedi|inloggen|войти|ログイン|登录|로그인/i;
const SIGNED_IN_LABEL = /\b(log|sign)[- ]?(out|off)\b|(new|change|current|repeat|confirm|set|update) (\w+ )?password/i;
/** A name, a password, perhaps a tenant and a "remember me", and the small print. */
const FORM = { fields: 5, words: 100 };
/** With so little else on the page, it is a sign-in form in any language. */
const BARE_FORM = { fields: 3, words: 25, blocks: 12 };

export function isSignInUrl(url: URL): boolean {
  const isSignInHost = SIGN_IN_HOST.test(url.hostname) && url.pathname === '/';
  return isSignInHost || SIGN_IN_PATH.test(routePath(url)) || SIGN_IN_QUERY.test(url.search);
}

/** It is no sign-in page itself, and ends on one. */
export function endsOnSignIn(url: string, answer: Answer): boolean {
  if (answer.redirects.length === 0) return false;
  const [from, to] = [new URL(url), new URL(answer.finalUrl)];
  if (isSignInUrl(from)) return false;
  if (isSignInUrl(to)) return true;
  // A password field also stands on a settings page that /settings leads on to.
  const staysInSection = routePath(from) !== '/' && routePath(to).startsWith(routePath(from));
  return answer.doc?.hasPasswordField === true && routePath(to) !== routePath(from) && !staysInSection;
}

/** The page is a sign-in form and little else, unlike a settings page or an article with a sign-in box beside it. */
export function showsSignInForm({ doc, render }: Visit): boolean {
  if (!doc?.hasPasswordField) return false;
  const { fields = 0, blocks = [] } = render?.view ?? {};
  const { words } = doc.fingerprint;
  const texts = [doc.title ?? '', ...blocks.map(({ text }) => text)];
  if (fields > FORM.fields || words > FORM.words || texts.some((text) => SIGNED_IN_LABEL.test(text))) return false;
  if (texts.some((text) => SIGN_IN_LABEL.test(text))) return true;
  return (
    render !== undefined && fields <= BARE_FORM.fields && words <= BARE_FORM.words && blocks.length <= BARE_FORM.blocks
  );
}

/** Whether a page other than the sign-in page asked for a sign-in. */
export function asksToSignIn(visit: Visit): boolean {
  if (visit.status === 401 || endsOnSignIn(visit.url, visit)) return true;
  return showsSignInForm(visit) && !isSignInUrl(new URL(visit.url));
}
