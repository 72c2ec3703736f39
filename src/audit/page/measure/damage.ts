import { isInLayout, isLabel, isSplash } from '../../../model/content/content.js';
import { routePath } from '../../../model/url/url.js';
import type { Block, Hole, Loader, Pointer, View } from '../../../model/view.js';
import type { Problem } from '../../rule.js';
import { isSearch } from '../norms/not-found.js';
import { generalised, quote } from '../wording.js';
import { isWorded, type Message } from './messages.js';
import type { Page } from './page.js';
import { saysErrorWord, saysRetryLater } from './phrases.js';
import { hasOtherData } from './requests.js';

/** What a visitor meets on a broken page. `cause` is for when no fault explains it. */
export interface Damage extends Pick<Problem, 'cause' | 'evidence' | 'pointer'> {
  kind: 'error' | 'not-found' | 'loading' | 'blank';
  /** Completes "a request failed, and the page …". */
  seen: string;
  /** For when it stands alone, if that takes other words. */
  sentence?: string;
  /** The words that give it away. */
  block?: Block;
}

/** The address of a site's own error page, which shows an error on purpose. */
const ERROR_TEMPLATE = /^\/(40\d|50\d|50x)(\.html?|\/)?$/;
const TRANSLATION_KEY = /^[a-z]\w+([.:][a-z]\w+)+$/i;
const LIST = /^(ul|ol|dl|tbody|table)\b/;
const MAX_TITLE_CHARS = 40;
/** The site's name, a title and the message itself. */
const OPENING_BLOCKS = 3;
const CONTENT: Pointer = { to: 'content' };

export const NEXT_TO_NOTHING = lacking('shows next to nothing', CONTENT);
export const KEPT_LOADING: Damage = { ...lacking('kept loading', { to: 'loader' }), kind: 'loading' };

/** The page has failed as a whole, whatever is to blame. With `hasFault`, what might be intended counts too. */
export function wholePageFailure(page: Page, hasFault: boolean): Damage | undefined {
  const isMeant = ERROR_TEMPLATE.test(routePath(new URL(page.visit.url)));
  const error = isMeant ? undefined : (errorScreen(page) ?? errorMessage(page));
  return error ?? stuckLoader(page) ?? blank(page, hasFault) ?? foreignPage(page);
}

/** Something is missing from a page that otherwise stands. On a long page, an empty list counts only `afterBreakdown`. */
export function gapIn(page: Page, afterBreakdown = false): Damage | undefined {
  const { view, isNearlyEmpty } = page;
  const placeholder = view.placeholders.find(({ kind, isDoubtful }) => !(kind ?? isDoubtful));
  if (placeholder) return shows({ text: placeholder.text, area: 'main' });
  if (showsLoader(view)) return KEPT_LOADING;
  const isUnfilledList = ({ label }: Hole): boolean =>
    LIST.test(label) && (isNearlyEmpty || afterBreakdown) && !hasOtherData(page);
  return leftEmpty(page, (hole) => hole.under !== undefined || isUnfilledList(hole));
}

/** The first container that was made for content, holds none, and passes the test. */
export function leftEmpty({ view }: Page, counts: (hole: Hole) => boolean = () => true): Damage | undefined {
  // A heading that merely ends the page is no sign of anything.
  const hole = view.holes.find((one) => !/^h\d/.test(one.label) && counts(one));
  const seen = hole?.under ? `shows nothing under ${quote(hole.under)}` : `left ${hole?.label} empty`;
  return hole && lacking(seen, { to: 'hole' }, { section: hole.under });
}

export function shows(block: Block, kind: Damage['kind'] = 'error', where = ' in place of its content'): Damage {
  const { text } = block;
  const cause = `error message ${quote(generalised(text))}`;
  return {
    kind,
    seen: `shows ${quote(text)}`,
    sentence: `The page shows ${quote(text)}${where}`,
    cause,
    evidence: { text },
    pointer: { to: 'text', value: text },
    block,
  };
}

function lacking(seen: string, pointer: Pointer, evidence: Damage['evidence'] = {}): Damage {
  return { kind: 'blank', seen, cause: 'nothing is drawn in the content area', evidence, pointer };
}

export function showsLoader({ loaders }: View): boolean {
  // One that is only named like a loader, and says several other words, may be a widget at rest.
  const isSure = ({ sign, label }: Loader): boolean =>
    ({ text: true, aria: true, shape: true, name: !/\p{L} \p{L}/u.test(label), motion: false })[sign];
  return loaders.some((loader) => isSure(loader) && !loader.inline && !loader.isDot);
}

function errorScreen({ view: { screen } }: Page): Damage | undefined {
  return (
    screen && {
      kind: screen.notFound ? 'not-found' : 'error',
      seen: `shows the error screen of ${screen.name}: ${quote(screen.text)}`,
      cause: `${screen.name} error screen ${quote(generalised(screen.text))}`,
      evidence: { screen: screen.name, text: screen.text },
      pointer: { to: 'screen' },
    }
  );
}

/** A message that stands in place of the content, or covers it. */
function errorMessage(page: Page): Damage | undefined {
  const { messages, content, view, visit, isNearlyEmpty } = page;
  const opening = content.blocks.filter(({ role = '' }) => !['link', 'button'].includes(role)).slice(0, OPENING_BLOCKS);
  const isInPlace = (block: Block): boolean =>
    block.overlay ? (view.covered ?? isNearlyEmpty) : isNearlyEmpty && opening.includes(block);
  const message = messages.find((one) => isInPlace(one.block) && isClear(one)) ?? bareError(page);
  const kind = message?.kind === 'not-found' ? 'not-found' : 'error';
  if (!message || (kind === 'not-found' && isSearch(visit.finalUrl))) return undefined;
  return shows(message.block, kind);
}

function isClear(message: Message): boolean {
  const { role, alarm, text } = message.block;
  return role !== 'cell' && (isWorded(message) || alarm === 'named' || saysRetryLater(text));
}

/** A page that holds only a trace, however long, or only the word "error" and some advice. */
function bareError({ messages, content }: Page): Message | undefined {
  const [block, ...rest] = content.blocks;
  const isAside = (other: Block): boolean => other.role === 'link' || messages.some((one) => one.block === other);
  if (!block || rest.length > OPENING_BLOCKS || !rest.every(isAside) || content.fields + content.media > 0)
    return undefined;
  const isTitle = block.text.length <= MAX_TITLE_CHARS && saysErrorWord(block.text);
  return messages.find(({ kind }) => kind === 'diagnostic') ?? (isTitle ? { block, kind: 'marked' } : undefined);
}

function stuckLoader({ content: { loader }, render }: Page): Damage | undefined {
  if (!loader) return undefined;
  const shown = loader.sign === 'text' ? quote(loader.label) : `a loading indicator (${loader.label})`;
  const when = render.ended === 'deadline' ? 'At the deadline' : 'With nothing left to load,';
  return {
    ...KEPT_LOADING,
    sentence: `${when} the page still shows ${shown}`,
    cause: `${shown} never goes away`,
    evidence: { loader: loader.label },
  };
}

/** A dialog, a picture or a list of names may be all that a page has to show, unless something failed behind it. */
function blank(page: Page, hasFault: boolean): Damage | undefined {
  const { content, view, render } = page;
  const evidence = { visibleText: view.blocks.slice(0, 10).map(({ text }) => text), wait: render.ended };
  if (content.isEmpty && (hasFault || !isDialogOrMenu(page))) {
    const sentence = view.blocks.every(({ overlay }) => overlay) ? 'The page is blank' : 'The content area is empty';
    return { ...lacking('stayed blank', CONTENT, evidence), sentence };
  }
  if (!hasFault) return undefined;
  if (isSplash(view)) return lacking('shows nothing but one picture', CONTENT, evidence);
  const keys = content.blocks.filter(({ text }) => TRANSLATION_KEY.test(text));
  if (keys.length <= Math.max(2, content.blocks.length / 2)) return undefined;
  return lacking(`shows translation keys such as ${quote((keys[0] as Block).text)}`, CONTENT, evidence);
}

/** It has no content area, and keeps its own links in a nav or a header. Or it is a dialog. */
function isDialogOrMenu({ view, content, norms }: Page): boolean {
  const own = view.blocks.filter((block) => !isInLayout(block, norms.layout));
  const isMenu =
    !view.hasMain && view.holes.length === 0 && own.some(({ role }) => role === 'link') && own.every(isLabel);
  return isMenu || content.overlay.some(({ overlay }) => overlay === 'dialog');
}

function foreignPage({ visit, norms, content }: Page): Damage | undefined {
  const [block] = content.blocks;
  if (!block || !norms.foreignPages.has(visit.url)) return undefined;
  const cause = `another page stands in: ${quote(generalised(block.text))}`;
  return { ...shows(block, 'error', ', and has nothing in common with the rest of the site'), cause, block: undefined };
}
