import { contentOf } from '../../../model/content/content.js';
import { quote } from '../wording.js';
import type { PageRule } from './page-rule.js';

export const workerTakeover: PageRule<'worker-takeover'> = {
  id: 'worker-takeover',
  severity: 'warning',
  help: "Another page's service worker answers for this page, and shows its own app in the page's place.",
  needsBrowser: true,
  check({ visit, content, norms }) {
    const probe = norms.afterWorkers.get(visit.url);
    const render = probe?.visit.render;
    if (!render || content.isEmpty) return [];
    const text = contentOf(render.view, norms.layout).blocks[0]?.text;
    if (text !== undefined && probe.visit.doc?.title === visit.doc?.title) return [];
    const app = new URL(probe.after as string).pathname;
    const seen = text === undefined ? 'a blank page' : quote(text);
    return [
      {
        message: `Visitors who come from ${app} get ${seen}: its service worker answers for this address too.`,
        cause: `the service worker of ${app} answers for other pages`,
        evidence: { after: probe.after, text },
      },
    ];
  },
};
