import { MAX_RUNS_IN_ROWS, type Section } from '../../../../model/view.js';
import { Map } from '../natives.js';
import { tidy } from './text.js';
import type { Run } from './walk.js';

const MAX_SECTIONS = 8;
const MAX_HEADING_CHARS = 40;
const MAX_ROW_DEPTH = 6;
const ROW = 'li, tr, article, [role="row"], [role="listitem"]';
/** One cell across a table, as for "No results", is no record, whatever icons and hints it holds. */
const NOTICE_ROW = 'tr:only-of-type:has(> td[colspan]:only-child)';

/** Cuts the content at its headings, and measures what stands under each. A heading inside a row belongs to that row. */
export function sectionsOf(content: Run[]): Section[] {
  const rowOf = rowFinder();
  const groups: { heading?: string; runs: Run[] }[] = [{ runs: [] }];
  for (const run of content) {
    const isTitle = run.role === 'heading' && run.text !== '' && groups.length <= MAX_SECTIONS;
    if (isTitle && !titlesRow(run, rowOf(run.element)))
      groups.push({ heading: tidy(run.text, MAX_HEADING_CHARS), runs: [] });
    else groups.at(-1)?.runs.push(run);
  }
  return groups
    .filter(({ heading, runs }) => heading !== undefined || runs.length > 0)
    .map(({ heading, runs }) => ({ heading, ...measure(runs, rowOf) }));
}

/** Panels look like rows too, but their headings lead nowhere. An article alone is the page itself. */
function titlesRow({ element }: Run, row: Element | undefined): boolean {
  if (!row || element.closest('h1')) return false;
  return row.matches('li, tr') || (row.matches(ROW) && hasLikeSibling(row)) || element.closest('a') !== null;
}

function measure(runs: Run[], rowOf: (element: Element) => Element | undefined): Omit<Section, 'heading'> {
  const partsByRow = new Map<Element, number>();
  for (const { element, role, kind } of runs.slice(0, MAX_RUNS_IN_ROWS)) {
    const row = role === 'button' || kind === 'field' || element.closest('thead, th') ? undefined : rowOf(element);
    if (row) partsByRow.set(row, row.matches(NOTICE_ROW) ? 1 : (partsByRow.get(row) ?? 0) + 1);
  }
  return {
    chars: runs.reduce((sum, { chars }) => sum + chars, 0),
    parts: runs.length,
    rows: partsByRow.size,
    records: [...partsByRow.values()].filter((parts) => parts > 1).length,
  };
}

/** A list item, a table row, or failing those a box with its like beside it. */
function rowFinder(): (element: Element) => Element | undefined {
  const isRepeated = new Map<Element, boolean>();
  return (element) => {
    const marked = element.closest(ROW);
    if (marked && (marked.localName !== 'article' || hasLikeSibling(marked))) return marked;
    let row: Element | undefined;
    for (let box: Element | null = element, up = 0; box && up < MAX_ROW_DEPTH; box = box.parentElement, up++) {
      if (!isRepeated.has(box)) isRepeated.set(box, box.matches('div[class], a[class]') && hasLikeSibling(box));
      // The nearest box with more than a word in it: further out, the page's columns are alike too.
      if (isRepeated.get(box)) row = box;
      if (row && row.childElementCount > 1) break;
    }
    return row;
  };
}

function hasLikeSibling(element: Element): boolean {
  return [element.previousElementSibling, element.nextElementSibling].some(
    (other) => other?.localName === element.localName && other.className === element.className,
  );
}
