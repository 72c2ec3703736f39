import { endpointPath } from '../../../model/requests/endpoint.js';
import { failsIfNewWhen, type Problem } from '../../rule.js';
import { isTrackerFile } from '../measure/purpose.js';
import type { PageRule } from './page-rule.js';

export const policyViolation: PageRule<'policy-violation'> = {
  id: 'policy-violation',
  severity: 'warning',
  help: "The site's own security policy refuses an inline script or style of the page, or something that it embeds.",
  needsBrowser: true,
  check({ render: { violations = [], refusedFrames = [] }, isOwn }) {
    const nameOf = (url: string): string => endpointPath(url, isOwn(url));
    const refused = violations.flatMap((violation): Problem[] => {
      const { directive, url } = violation;
      // A script or style sheet that the policy refuses is a broken resource.
      if (url && /^(script|style)/.test(directive)) return [];
      const what = url ? nameOf(url) : `an inline ${directive.split('-', 1)[0]}`;
      const refusal = `Content Security Policy refuses ${what}`;
      const key = url ? what : directive;
      const message = `The page's ${refusal} (${directive}).`;
      const harmlessFault = failsIfNewWhen(!(url?.startsWith('http') && isTrackerFile(url)));
      return [{ message, cause: `the ${refusal}`, key, evidence: { violation }, harmlessFault }];
    });
    const frames = refusedFrames.map((frame): Problem => {
      const cause = `${nameOf(frame)} forbids being framed`;
      const message = `The page embeds ${nameOf(frame)}, whose X-Frame-Options or frame-ancestors forbids that.`;
      return { message, cause, key: nameOf(frame), evidence: { frame }, harmlessFault: 'fails-if-new' };
    });
    return [...refused, ...frames];
  },
};
