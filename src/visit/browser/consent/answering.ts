import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserContext, Frame } from 'playwright';
import type { ConsentAnswer } from '../../../model/content/consent.js';
import type { Link } from '../../../model/link.js';
import { readAsset } from '../../../package.js';
import { Deadline, within } from '../../deadline.js';
import type { RequestPolicy } from '../../visitor.js';
import { Navigation } from '../reading/navigation.js';
import { validLinks } from '../reading/validate.js';
import type { Workplace } from '../reading/workplace.js';
import { ANSWERER, type Answerer } from './protocol.js';

type Cookies = Awaited<ReturnType<BrowserContext['cookies']>>;
export type Item = [area: 'localStorage' | 'sessionStorage', name: string, value: string];

/** An answer, and what the site stored to remember it. */
export interface Answered {
  answer: ConsentAnswer;
  cookies: Cookies;
  origin: string;
  items: Item[];
  /** Those of the page once the dialog was gone. */
  links: Link[];
}

/** For the library to work through a dialog of several steps. */
const LIBRARY_MS = 8000;
/** For the site to store the answer, which may take a request. */
const STORING = { stepMs: 150, quietSteps: 3, maxSteps: 20 };
const CALL_MS = 2000;
const MAX_STEPS_AWAY = 10;

/** Lets the answer go where it leads, as a form or a link, and back to the site. */
class AnswerNavigation extends Navigation {
  private steps = 0;

  constructor(
    url: string,
    private readonly policy: RequestPolicy,
  ) {
    super(url, { policy, deadline: new Deadline(0), isOwn: () => true, isProvider: () => false, showsErrors: false });
  }

  override async onRequest(url: URL): Promise<boolean> {
    this.hasBegun = true;
    const reason = await this.policy.refuse(url);
    // The control's own address acts, and may well say so.
    return ++this.steps <= MAX_STEPS_AWAY && (reason === undefined || (reason === 'unsafe' && this.steps === 1));
  }

  override onResponse(): boolean {
    return true;
  }
}

/** Answers the request for consent on a page that has been read. Undefined if no control for it was found. */
export async function answerConsent(
  { tab, interception }: Workplace,
  policy: RequestPolicy,
  wanted: ConsentAnswer,
): Promise<Answered | undefined> {
  const { page } = tab;
  const { origin } = new URL(page.url());
  const stored = async () => ({
    cookies: await page.context().cookies(),
    items: await itemsOf(page.mainFrame(), origin),
  });
  const before = await stored();
  const navigation = interception.navigation;
  interception.navigation = new AnswerNavigation(page.url(), policy);
  try {
    const answer = await press(page.frames(), wanted, () => (interception.navigation as AnswerNavigation).hasBegun);
    if (!answer) return undefined;
    let after = before;
    for (let step = 0, quiet = 0; step < STORING.maxSteps && quiet < STORING.quietSteps; step++) {
      await sleep(STORING.stepMs);
      const now = await stored();
      quiet = isSame(now, after) && !isSame(now, before) ? quiet + 1 : 0;
      after = now;
    }
    const anchors = await within(CALL_MS, tab.call('anchors', undefined)).catch(() => undefined);
    return {
      answer,
      origin,
      cookies: after.cookies.filter(
        ({ name, value }) => !before.cookies.some((old) => old.name === name && old.value === value),
      ),
      items: after.items.filter((item) => !before.items.some((old) => isSame(old, item))),
      links: typeof anchors === 'object' && Array.isArray(anchors.result) ? validLinks(anchors.result) : [],
    };
  } finally {
    interception.navigation = navigation;
  }
}

async function press(
  frames: Frame[],
  wanted: ConsentAnswer,
  hasLeft: () => boolean,
): Promise<ConsentAnswer | undefined> {
  const call = (frame: Frame, name: keyof Answerer, ms: number) =>
    within(ms, frame.evaluate(`window.${ANSWERER}.${name}("${wanted}")`)).catch(() => undefined);
  const source = readAsset('in-page-consent.js');
  await Promise.all(frames.map((frame) => within(CALL_MS, frame.evaluate(source)).catch(() => {})));
  const known = frames.map(async (frame) =>
    (await call(frame, 'byLibrary', LIBRARY_MS)) === true ? true : Promise.reject(),
  );
  // A dialog that reloads the page ends the library's call with an error.
  if ((await Promise.any(known).catch(() => false)) || hasLeft()) return wanted;
  for (const frame of frames) {
    const answer = await call(frame, 'byLabel', CALL_MS);
    if (answer === 'accepted' || answer === 'rejected') return answer;
  }
  return undefined;
}

async function itemsOf(frame: Frame, origin: string): Promise<Item[]> {
  const read = `location.origin !== ${JSON.stringify(origin)} ? [] : ['localStorage', 'sessionStorage']
    .flatMap((area) => Object.entries(window[area]).sort().map((pair) => [area, ...pair]))`;
  const items = await within(CALL_MS, frame.evaluate(read)).catch(() => []);
  const isItem = (item: unknown) =>
    Array.isArray(item) && item.length === 3 && item.every((part) => typeof part === 'string');
  return Array.isArray(items) ? items.filter(isItem) : [];
}

function isSame(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
