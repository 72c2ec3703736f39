import { withoutLanguage } from '../../../model/url/language.js';
import { variantKey } from '../../../model/url/variants.js';
import { plural } from '../../../text/plural.js';
import type { SiteRule } from '../crawled-site.js';
import type { Answered } from '../entries.js';
import { type DuplicateGroup, duplicateGroups } from '../patterns/duplicates.js';
import { pathOf } from '../patterns/templates.js';

const CAUSES = {
  query: 'URLs that differ only in their query show the same content, with no canonical link',
  language: 'Language variants show the same content, with no hreflang links',
  same: 'Pages have the same content',
  near: 'Pages have nearly the same content',
};

export const duplicateContent: SiteRule<'duplicate-content'> = {
  id: 'duplicate-content',
  severity: 'info',
  help: 'Pages have the same or nearly the same content, and no canonical or hreflang link explains it.',
  *check(site) {
    for (const group of duplicateGroups(site)) {
      const { original, copies } = group;
      const [first, ...others] = copies.map(({ page }) => site.nameOf(page.url));
      const kind = kindOf(group);
      const degree = copies.every(({ isExact }) => isExact) ? 'the same' : 'nearly the same';
      const more = others.length > 0 ? ` and ${plural(others.length, 'other page')}` : '';
      yield {
        targetId: original.id,
        message: `${site.nameOf(original.url)} has ${degree} content as ${first}${more}.`,
        cause: CAUSES[kind],
        evidence: {
          kind,
          duplicates: copies.map(({ page, similarity }) => ({
            url: page.url,
            similarity: Number(similarity.toFixed(2)),
          })),
        },
      };
    }
  },
};

function kindOf({ original, copies }: DuplicateGroup): keyof typeof CAUSES {
  const share = (part: (page: Answered) => string) => copies.every(({ page }) => part(page) === part(original));
  if (share(({ answer }) => variantKey(answer.finalUrl, { keepsFinalSlash: true }))) return 'query';
  if (share((page) => withoutLanguage(pathOf(page))) && !share(pathOf)) return 'language';
  return copies.every(({ isExact }) => isExact) ? 'same' : 'near';
}
