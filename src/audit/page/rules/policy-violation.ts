import type { PageRule } from '../page.js';

export const policyViolation: PageRule<'policy-violation'> = {
  id: 'policy-violation',
  severity: 'warning',
  help: "The page's Content Security Policy keeps one of its inline scripts or styles from running.",
  needsBrowser: true,
  // A file that the policy refuses is a broken resource.
  check: ({ render: { violations = [] } }) =>
    violations
      .filter(({ url }) => url === undefined)
      .map((violation) => {
        const refusal = `Content Security Policy refuses an inline ${violation.directive.split('-', 1)[0]}`;
        const message = `The page's ${refusal} (${violation.directive}).`;
        return { message, cause: `the ${refusal}`, key: violation.directive, evidence: { violation } };
      }),
};
