// The one decision about a page and a fault. docs/rules.md prints it, and the viewer reads from it.

/** What is measured for each fault of a page, and once more for the page alone. */
export const SIGNALS = {
  signIn: 'the crawl is anonymous, and the site wants a sign-in',
  wholePageFailure: 'the page is blank, loading, or an error screen or message',
  likeOthers: 'nothing failed, and the page is otherwise like any other',
  message: 'the page shows a failure message that came with the fault',
  background: 'the page does not depend on what failed',
  thereIsNone: 'the server says that there is no such thing',
  gap: 'the page has an empty section, a loader or an unfilled value',
  otherData: 'the page got data elsewhere',
  reacted: 'the page changed when the fault struck',
  nearlyEmpty: 'the page is nearly empty',
} as const;

export type Signal = keyof typeof SIGNALS;

/** `expected` is not reported, and `doubtful` gets a warning. Damage is an error at the page. */
export type Result = 'expected' | 'doubtful' | 'damage' | 'none';

export interface Row {
  name: string;
  /** The row applies if any of these holds, or if there are none. */
  when: readonly Signal[];
  result: Result;
}

/** The first row that applies decides. */
export const TABLE: readonly Row[] = [
  { name: 'sign-in', when: ['signIn'], result: 'expected' },
  { name: 'words-alone', when: ['likeOthers'], result: 'doubtful' },
  { name: 'observed', when: ['wholePageFailure', 'message'], result: 'damage' },
  { name: 'not-needed', when: ['background', 'thereIsNone'], result: 'none' },
  { name: 'incomplete', when: ['gap'], result: 'damage' },
  { name: 'did-without', when: ['otherData'], result: 'none' },
  { name: 'inferred', when: ['reacted', 'nearlyEmpty'], result: 'damage' },
  { name: 'no-sign', when: [], result: 'none' },
];

export function rowFor(signals: readonly Signal[]): Row {
  return TABLE.find(({ when }) => when.length === 0 || when.some((signal) => signals.includes(signal))) as Row;
}
