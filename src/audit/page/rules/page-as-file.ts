import type { PageRule } from './page-rule.js';

export const pageAsFile: PageRule<'page-as-file'> = {
  id: 'page-as-file',
  severity: 'warning',
  help: 'An HTML page is served with another content type, so browsers download it or show its source.',
  checkUnread({ excerpt, contentType }) {
    if (!excerpt?.startsWith('<')) return [];
    const result = contentType === 'text/plain' ? 'show its source' : 'download it';
    return [
      {
        message: `The page is served as ${contentType}, so browsers ${result}. Serve it as text/html.`,
        cause: `a page is served as ${contentType}`,
        evidence: { contentType },
        harmlessFault: 'fails-if-new',
      },
    ];
  },
};
