import { obstacleProblems, type PageRule } from './page-rule.js';

export const unscrollablePage: PageRule<'unscrollable-page'> = {
  id: 'unscrollable-page',
  severity: 'warning',
  help: 'The page has more than a screen of content, and cannot be scrolled.',
  needsBrowser: true,
  check: (page) =>
    obstacleProblems(page, 'unscrollable', ({ element, style }) => ({
      message: `The page goes on below the screen, but cannot be scrolled: ${element} has ${style}.`,
      cause: `${style} on ${element} stops the page from scrolling`,
    })),
};
