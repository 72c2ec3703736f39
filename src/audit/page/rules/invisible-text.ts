import { quote } from '../wording.js';
import { obstacleProblems, type PageRule } from './page-rule.js';

export const invisibleText: PageRule<'invisible-text'> = {
  id: 'invisible-text',
  severity: 'warning',
  help: "Most of the text in the page's content or navigation has the colour of its background.",
  needsBrowser: true,
  check: (page) =>
    obstacleProblems(page, 'invisible', ({ text = '', style }) => ({
      message: `Text such as ${quote(text)} cannot be told from the background (${style}).`,
      cause: `text has the colour of its background (${style})`,
    })),
};
