import { quote } from '../wording.js';
import type { PageRule } from './page-rule.js';

export const placeholderText: PageRule<'placeholder-text'> = {
  id: 'placeholder-text',
  severity: 'warning',
  help: 'Visible text that is not code holds undefined, NaN, [object Object] or a raw template.',
  needsBrowser: true,
  check({ view: { placeholders } }) {
    const [first] = placeholders;
    if (!first) return [];
    return [
      {
        message: `The page shows ${quote(first.text)}, where a value was never filled in.`,
        cause: `${quote(first.token)} in visible text`,
        evidence: { placeholders },
        pointer: { to: 'text', value: first.text },
      },
    ];
  },
};
