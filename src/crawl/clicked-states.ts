import type { Link } from '../model/link.js';
import { parametersOf, screenOf, spelledAsRoute } from '../model/url/url.js';
import type { Entry } from '../store/store.js';

/** A longer value is no name and no id, but a state that was packed into the address. */
const MAX_VALUE_CHARS = 40;
const WORD = /^[a-z][a-z_./-]*$/i;

/** An application that writes its filters into its address has a new one after every press. One of them is enough. */
export class ClickedStates {
  private readonly screens = new Set<string>();
  private read = 0;

  /** `entries` grows as links are followed. */
  constructor(private readonly entries: readonly Entry[]) {}

  /** Without the addresses that presses led to, and that only add a state to a screen that is known. */
  sift(links: Link[]): Link[] {
    if (!links.some(holdsState)) return links;
    for (const { url, action } of this.entries.slice(this.read))
      if (action === 'crawl') this.screens.add(screenOf(url));
    this.read = this.entries.length;
    const own = new Set<string>();
    return links.filter((link) => {
      const screen = screenOf(link.url);
      const isNew = own.size < own.add(screen).size && !this.screens.has(screen);
      return isNew || !holdsState(link);
    });
  }
}

/** One parameter may choose a record, and words may name a screen. */
function holdsState({ url, kind }: Link): boolean {
  if (kind !== 'click') return false;
  const values = parametersOf(spelledAsRoute(new URL(url))).map(([, value]) => value);
  const isMixed = values.length > 1 && !values.every((value) => WORD.test(value));
  return isMixed || values.some(({ length }) => length > MAX_VALUE_CHARS);
}
