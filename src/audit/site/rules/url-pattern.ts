import type { SiteRule } from '../crawled-site.js';
import type { Entry } from '../entries.js';
import { patternProblems } from '../patterns/url-patterns.js';

export const urlPattern: SiteRule<'url-pattern'> = {
  id: 'url-pattern',
  severity: 'info',
  help: 'URLs differ only in case, separator or slash, a legacy path lives beside a current one, or naming is mixed.',
  *check(site) {
    const { duplicatePatterns, legacyVsCurrent, inconsistentNaming } = patternProblems(site);
    const firstOf = ([url = '']: string[]) => (site.find(url) as Entry).id;
    const names = (urls: string[]) => urls.map((url) => site.nameOf(url)).join(', ');
    for (const duplicates of duplicatePatterns) {
      yield {
        targetId: firstOf(duplicates.sampleUrls),
        key: 'twins',
        message: `${names(duplicates.sampleUrls)} differ only in case, separator or trailing slash, and each is a page.`,
        cause: 'URLs differ only in case, separator or trailing slash',
        evidence: { ...duplicates },
      };
    }
    for (const pair of legacyVsCurrent) {
      yield {
        targetId: firstOf(pair.legacyUrls),
        key: 'legacy',
        message: `${names(pair.legacyUrls)} is still served beside ${names(pair.currentUrls)}.`,
        cause: 'Legacy paths are served beside current ones',
        evidence: { ...pair },
      };
    }
    for (const section of inconsistentNaming) {
      yield {
        targetId: firstOf(section.sampleUrls),
        key: 'naming',
        message: `The pages in ${section.parentPath} mix ${section.styles.join(' and ')}.`,
        cause: 'Sections mix naming styles',
        evidence: { ...section },
      };
    }
  },
};
