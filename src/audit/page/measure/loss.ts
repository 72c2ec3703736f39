import { MAX_RUNS_IN_ROWS, type Section } from '../../../model/view.js';

// Tells content that has gone from content that has merely changed.

/** What a page had, and has no longer. Without a heading, it is the page's main content. */
export interface Loss {
  heading?: string;
  before: Section;
  /** Only a part of each row has gone. */
  isPartial?: boolean;
}

/** The most that a notice such as "No results" takes, with a hint and a button beneath it. */
const NOTICE = { chars: 80, parts: 2 };
/** A page that keeps less than this of its text, and none of its records, has lost its content. */
const LEAST_KEPT_SHARE = 0.25;

export function lossBetween(before: Section[], now: Section[]): Loss | undefined {
  const [whole, left] = [sumOf(before), sumOf(now)];
  const hasShrunk = whole.chars > NOTICE.chars && left.chars < whole.chars * LEAST_KEPT_SHARE && left.rows === 0;
  if (left.parts === 0 ? whole.parts > 0 && now.length <= 1 : hasShrunk && isNotice(left)) return { before: whole };
  const isSameDesign = before.filter((one) => counterpartOf(one, now)).length * 2 >= before.length;
  for (const section of before.toSorted((a, b) => b.chars - a.chars)) {
    const counterpart = counterpartOf(section, now);
    // What has merely moved, or got another heading, is still on the page.
    const isOffPage = left.parts <= whole.parts - (section.parts - (counterpart?.parts ?? 0)) / 2;
    const isGone = counterpart
      ? isEmptied(section, counterpart)
      : isSameDesign && now.length < before.length && isFull(section);
    if (isGone && isOffPage) return { heading: section.heading, before: section };
  }
  return whole.records > 0 && isEmptied(whole, left) ? { before: whole } : undefined;
}

/** A list that is as long as it was, and whose every row holds less. By itself, that may be a new design. */
export function thinnedBetween(before: Section[], now: Section[]): Loss | undefined {
  const partsInRow = ({ parts, rows }: Section): number => Math.min(parts, MAX_RUNS_IN_ROWS) / rows;
  const thinned = before.find((section) => {
    const counterpart = counterpartOf(section, now);
    if (!counterpart || section.rows < 2 || counterpart.rows < section.rows) return false;
    return counterpart.parts < section.parts && partsInRow(section) - partsInRow(counterpart) > 0.9;
  });
  return thinned && { heading: thinned.heading, before: thinned, isPartial: true };
}

function counterpartOf({ heading }: Section, sections: Section[]): Section | undefined {
  // A heading may count what stands under it.
  const wordsOf = (text = ''): string => text.replace(/[\d()]/g, '').trim();
  return sections.find((other) => wordsOf(other.heading) === wordsOf(heading));
}

/** Fewer rows are no loss. None are, whatever stands around the list. */
function isEmptied(before: Section, now: Section): boolean {
  if (now.parts === 0) return before.parts > 0;
  const lostParts = before.parts - now.parts;
  if (before.records > 0)
    return now.records === 0 && lostParts >= before.records && now.chars < before.chars + NOTICE.chars / 4;
  if (before.rows > 1) return now.rows === 0 && lostParts > 0 && (isNotice(now) || lostParts >= before.rows - 1);
  return isFull(before) && isNotice(now) && now.chars < before.chars * LEAST_KEPT_SHARE;
}

function isFull(section: Section): boolean {
  return section.rows > 0 || !isNotice(section);
}

function isNotice({ chars, parts }: Section): boolean {
  return chars <= NOTICE.chars && parts <= NOTICE.parts;
}

function sumOf(sections: Section[]): Section {
  const total = (field: Exclude<keyof Section, 'heading'>): number =>
    sections.reduce((sum, one) => sum + one[field], 0);
  return { chars: total('chars'), parts: total('parts'), rows: total('rows'), records: total('records') };
}
