import type { SiteRule } from '../crawled-site.js';
import { evidenceOf } from '../links/link-status.js';
import { ownRedirects } from '../links/redirects.js';

export const redirectInsecure: SiteRule<'redirect-insecure'> = {
  id: 'redirect-insecure',
  severity: 'warning',
  help: 'A redirect leads from https to http, even if a later one leads back.',
  *check(site) {
    for (const { id, answer } of ownRedirects(site)) {
      const chain = [...answer.redirects.map(({ url }) => url), answer.finalUrl];
      const step = chain.findIndex(
        (url, index) => url.startsWith('https:') && chain[index + 1]?.startsWith('http:') && site.isFirstParty(url),
      );
      if (step === -1) continue;
      const [from, to] = chain.slice(step);
      yield {
        targetId: id,
        message: `${from} redirects to ${to}, which is not encrypted.`,
        cause: 'The site redirects from https to http',
        evidence: { from, to, ...evidenceOf(answer) },
      };
    }
  },
};
