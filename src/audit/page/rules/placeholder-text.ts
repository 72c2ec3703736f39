import type { Placeholder } from '../../../model/view.js';
import { quote } from '../wording.js';
import type { PageRule } from './page-rule.js';

const WORDS: Record<NonNullable<Placeholder['kind']> | 'value', { why: string; cause?: string }> = {
  value: { why: 'where a value was never filled in' },
  key: { why: 'a translation key in place of its text', cause: 'a translation key' },
  markup: { why: 'with markup that is shown as text', cause: 'markup' },
};

export const placeholderText: PageRule<'placeholder-text'> = {
  id: 'placeholder-text',
  severity: 'warning',
  help: 'Visible text that is not code holds undefined, NaN, [object Object], a raw template, a translation key or markup.',
  needsBrowser: true,
  check({ view, ageOf }) {
    const isNew = (one: Placeholder): boolean => ageOf({ placeholders: [one] }) === 'new';
    const placeholders = [
      ...view.placeholders.filter(isNew),
      ...view.placeholders.filter((one) => !isNew(one) && !one.isDoubtful),
    ].map(({ isDoubtful: _, ...one }) => one);
    const [first] = placeholders;
    if (!first) return [];
    const { why, cause = quote(first.token) } = WORDS[first.kind ?? 'value'];
    return [
      {
        message: `The page shows ${quote(first.text)}, ${why}.`,
        cause: `${cause} in visible text`,
        evidence: { placeholders },
        pointer: { to: 'text', value: first.text },
        harmlessFault: 'fails-if-new',
      },
    ];
  },
};
