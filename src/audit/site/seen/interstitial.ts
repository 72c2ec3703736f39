import { isConsentWall } from '../../../model/content/consent-request.js';
import { hashOf } from '../../../model/content/fingerprint.js';
import { showsSignInForm } from '../../../model/content/sign-in.js';
import { type Block, LAYOUT } from '../../../model/view.js';
import type { Visit } from '../../../model/visit.js';
import { saysSiteIsDown } from '../../page/measure/phrases.js';

/** What a site shows in place of a page, with a status that says all is well. */
export type Interstitial = 'challenge' | 'sign-in' | 'consent' | 'maintenance';

/** Fewer words are the shell of an application or a blank page, and more are a document. */
const NOTICE_WORDS = { least: 3, most: 150 };
const MAX_NOTICE_CHARS = 600;
const CHALLENGE =
  /just a moment|checking (your browser|if the site)|(verify|confirm|prove)\w* (that )?you(['’]re| are) (a )?(human|not a (ro)?bot)|(are you|(you['’]re|you are|i['’]m) not) a (ro)?bot|unusual traffic|enable javascript and cookies/i;

/** Those that their words give away. The others show only beside more pages: see `noticeHashOf`. */
export function interstitialOf(visit: Visit): Interstitial | undefined {
  if (!visit.doc || visit.doc.fingerprint.words > NOTICE_WORDS.most) return undefined;
  if (showsSignInForm(visit)) return 'sign-in';
  if (showsChallenge(visit)) return 'challenge';
  const blocks = visit.render?.view.blocks ?? [];
  const isAboutConsent = /cookie|consent|privacy/i.test(new URL(visit.url).pathname);
  if (!isAboutConsent && blocks.some(({ role }) => role === 'button') && showsOnlyConsent(visit)) return 'consent';
  // Further down, or on a banner, it announces what is to come.
  const opening = blocks.filter(({ area, overlay }) => area !== LAYOUT && !overlay).slice(0, 2);
  const texts = [visit.doc.title ?? '', ...opening.map(({ text }) => text)];
  const isBrief = (visit.render?.view.chars ?? 0) <= MAX_NOTICE_CHARS;
  return isBrief && texts.some(saysSiteIsDown) ? 'maintenance' : undefined;
}

export function showsChallenge({ doc, render }: Visit): boolean {
  const text = [doc?.title, ...(render?.view.blocks ?? []).map((block) => block.text)].join(' ');
  return text.length <= MAX_NOTICE_CHARS && CHALLENGE.test(text);
}

export function showsOnlyConsent({ render }: Visit): boolean {
  return render !== undefined && isConsentWall(render.view) && !hasContentBeside(render.view.blocks);
}

/** A small site with a cookie notice in its footer is no wall. */
function hasContentBeside(blocks: Block[]): boolean {
  const main = blocks.filter(({ area }) => area === 'main');
  return main.length > 0 && !isConsentWall({ blocks: main, chars: 0 });
}

/**
 * Equal for pages that show one notice, whatever time, id or address it quotes. Undefined for a page that is too long
 * or too short to be a notice.
 */
export function noticeHashOf({ doc, render }: Visit): number | undefined {
  const words = doc?.fingerprint.words ?? 0;
  if (words < NOTICE_WORDS.least || words > NOTICE_WORDS.most) return undefined;
  const blocks = (render?.view.blocks ?? []).filter(({ area }) => area !== LAYOUT);
  const texts = blocks.map(({ text, role }) => (role === 'heading' ? text : text.replace(/\S*[\d/]\S*/g, '')));
  return hashOf([doc?.title, words, ...texts].join(' '));
}
