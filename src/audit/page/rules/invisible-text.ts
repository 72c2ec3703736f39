import { quote } from '../wording.js';
import { obstacleProblems, type PageRule } from './page-rule.js';

export const invisibleText: PageRule<'invisible-text'> = {
  id: 'invisible-text',
  severity: 'warning',
  help: "Most of the page's text has the colour of its background.",
  needsBrowser: true,
  check: (page) =>
    obstacleProblems(page, 'invisible', ({ text = '', style }) => ({
      message: `Most of the page's text, such as ${quote(text)}, cannot be told from the background (${style}).`,
      cause: `text has the colour of its background (${style})`,
    })),
};
