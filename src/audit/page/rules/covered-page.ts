import { obstacleProblems, type PageRule } from './page-rule.js';

export const coveredPage: PageRule<'covered-page'> = {
  id: 'covered-page',
  severity: 'warning',
  help: "The page's links and controls lie under something that takes every click and cannot be closed.",
  needsBrowser: true,
  check: (page) =>
    obstacleProblems(page, 'covered', ({ element, style }) => {
      const cause = style
        ? `${element} ignores every click (${style})`
        : `${element} covers the page and takes every click`;
      return { message: `No link or control can be used: ${cause}.`, cause };
    }),
};
