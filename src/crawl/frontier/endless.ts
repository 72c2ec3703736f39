import { type Fingerprint, similarity } from '../../model/content/fingerprint.js';
import { isIdentifier, routePath } from '../../model/url/url.js';
import type { Entry } from '../../store/store.js';
import { calendarOf, choicesOf, repeatsSegments, shapeOf, wordSetOf } from './url-shapes.js';

/** A family may spend this share of the page budget on pages that bring nothing new, within these bounds. */
const ALLOWANCE = { share: 0.1, min: 5, max: 100 };
/** How long a chain of next-links may run without leading anywhere else. The surer the sign, the shorter. */
const MAX_STREAK = { identical: 25, alike: 250, thin: 1000 };
/** A link in a chain opens the next page, and perhaps the one before. */
const MAX_CHAIN_BRANCHES = 2;
/** A record has at most this many screens, such as `?action=edit`. */
const MAX_RECORD_SCREENS = 12;
const ALIKE = 0.8;
const UNLIKE = 0.3;
const THIN_WORDS = 40;
/** No archive of web pages goes further back. */
const FIRST_ARCHIVE_YEAR = 1990;

/** A page whose links are being followed. */
export interface Source {
  entry: Entry;
  url: URL;
  /** How its text compares with that of the page that led to it. */
  likeness: keyof typeof MAX_STREAK | 'distinct' | 'unclear';
  /** It says the same as its parent, or as its path did under another query. */
  isCopy: boolean;
  /** It leads to no new page but the next of its own shape. */
  isChainLink: boolean;
}

/**
 * Tells URL spaces that a server makes up from large real ones. Size is no sign, so only suspect URLs are counted, by
 * family, and a page that proves its worth gives its place back. All state can be rebuilt from the pages that were found.
 */
export class EndlessSpaces {
  private readonly allowance: number;
  private readonly used = new Map<string, number>();
  private readonly paths = new Map<string, { firstId: number; choices: Set<string>; screens: Set<string> }>();
  private readonly firstIdByBarePath = new Map<string, number>();
  private readonly wordSets = new Set<string>();

  constructor(
    maxPages: number,
    private readonly thisYear: number,
    private readonly fingerprintOf: (id: number) => Fingerprint | undefined,
  ) {
    this.allowance = Math.min(ALLOWANCE.max, Math.max(ALLOWANCE.min, maxPages * ALLOWANCE.share));
  }

  /** `newPages` are the pages that it links to and that the crawl has not met before. */
  describe(entry: Entry, url: URL, newPages: URL[]): Source {
    const text = this.fingerprintOf(entry.id);
    const likeness = compare(text, entry.parentId === undefined ? undefined : this.fingerprintOf(entry.parentId));
    const firstId = this.firstIdOf(url) ?? entry.id;
    const repeatsPath = firstId !== entry.id && text !== undefined && text.hash === this.fingerprintOf(firstId)?.hash;
    const isChainLink = newPages.length <= MAX_CHAIN_BRANCHES && newPages.every((to) => shapeOf(to) === shapeOf(url));
    const source = { entry, url, likeness, isCopy: likeness === 'identical' || repeatsPath, isChainLink };
    if (entry.family !== undefined && this.hasWorth(source, newPages)) {
      this.count(entry.family, -1);
      entry.family = undefined;
    }
    return source;
  }

  /** What to note on the URL's entry, or 'endless' if it must be left out. */
  judge(url: URL, source: Source): Pick<Entry, 'family' | 'streak'> | 'endless' {
    if (repeatsSegments(url)) return 'endless';
    const family = this.familyOf(url, source);
    if (family !== undefined && (this.used.get(family) ?? 0) >= this.allowance) return 'endless';
    const { likeness, isChainLink, entry } = source;
    if (!isChainLink || likeness === 'distinct' || likeness === 'unclear') return { family };
    const streak = (entry.streak ?? 0) + 1;
    return streak > MAX_STREAK[likeness] ? 'endless' : { family, streak };
  }

  /** Called for each page that is found, in their order. */
  add({ id, family }: Entry, url: URL): void {
    if (family !== undefined) this.count(family, 1);
    const wordSet = wordSetOf(url);
    if (wordSet !== undefined) this.wordSets.add(wordSet);
    const path = pathOf(url);
    const choices = choicesOf(url);
    if (choices.length === 0) {
      if (!this.firstIdByBarePath.has(path)) this.firstIdByBarePath.set(path, id);
      return;
    }
    const known = this.paths.get(path) ?? {
      firstId: this.firstIdOf(url) ?? id,
      choices: new Set<string>(),
      screens: new Set<string>(),
    };
    const screen = recordScreenOf(choices)?.screen;
    if (screen && known.screens.size < MAX_RECORD_SCREENS) known.screens.add(screen);
    for (const choice of choices) known.choices.add(choice);
    this.paths.set(path, known);
  }

  private familyOf(url: URL, source: Source): string | undefined {
    const calendar = calendarOf(url)?.name;
    if (calendar !== undefined && calendar === calendarOf(source.url)?.name) return `calendar ${calendar}`;
    // A record has an id that no other URL has. A filter only combines choices that were seen before.
    const choices = choicesOf(url);
    const { choices: known, screens } = this.paths.get(pathOf(url)) ?? {};
    // A few screens for each record that is known are as finite as the records are.
    const { record = '', screen = '' } = recordScreenOf(choices) ?? {};
    if (known?.has(record) && screens && (screens.has(screen) || screens.size < MAX_RECORD_SCREENS)) return undefined;
    if (choices.length > 1 && choices.every((choice) => known?.has(choice))) return `filters ${pathOf(url)}`;
    if (this.wordSets.has(wordSetOf(url) ?? '')) return `orderings ${url.origin}/${routePath(url).split('/')[1]}`;
    if (!source.isCopy) return undefined;
    const isVariant = choices.length > 0 && this.firstIdOf(url) !== undefined;
    const isNested = url.pathname.startsWith(source.url.pathname.replace(/\/?$/, '/'));
    return isVariant || isNested ? `copies ${url.origin}` : undefined;
  }

  /** It leads to ordinary new pages, or is a dated page of an archive with a text of its own. */
  private hasWorth(source: Source, newPages: URL[]): boolean {
    const year = calendarOf(source.url)?.year;
    if (year !== undefined && (year < FIRST_ARCHIVE_YEAR || year > this.thisYear + 1)) return false;
    if (year !== undefined && source.likeness === 'distinct') return true;
    const leadsElsewhere = (to: URL) =>
      this.firstIdOf(to) === undefined && calendarOf(to) === undefined && this.familyOf(to, source) === undefined;
    // A reordered path shows nothing that the first order did not.
    return !source.entry.family?.startsWith('orderings') && newPages.some(leadsElsewhere);
  }

  private firstIdOf(url: URL): number | undefined {
    return this.paths.get(pathOf(url))?.firstId ?? this.firstIdByBarePath.get(pathOf(url));
  }

  private count(family: string, change: number): void {
    this.used.set(family, (this.used.get(family) ?? 0) + change);
  }
}

function compare(text: Fingerprint | undefined, parent: Fingerprint | undefined): Source['likeness'] {
  if (!text || !parent) return 'unclear';
  if (text.hash === parent.hash) return 'identical';
  const shared = similarity(text, parent);
  if (shared >= ALIKE) return 'alike';
  if (text.words < THIN_WORDS) return 'thin';
  return shared < UNLIKE ? 'distinct' : 'unclear';
}

/** `action=edit&id=7` is the screen `action=edit` of the record `id=7`. */
function recordScreenOf(choices: string[]): { record: string; screen: string } | undefined {
  const [record, ...others] = choices.filter((choice) => isIdentifier(choice.slice(choice.indexOf('=') + 1)));
  if (record === undefined || others.length > 0 || choices.length === 1) return undefined;
  return {
    record,
    screen: choices
      .filter((choice) => choice !== record)
      .sort()
      .join('&'),
  };
}

function pathOf(url: URL): string {
  return url.origin + routePath(url);
}
