import type { Styles } from '../../../model/view.js';
import { plural } from '../../../text/plural.js';
import type { PageRule } from './page-rule.js';

/** Markup with this many class names was written for a style sheet. A plain page has a few at most. */
const MANY_CLASSES = 5;
const MANY_BOXES = 3;

export const unstyledPage: PageRule<'unstyled-page'> = {
  id: 'unstyled-page',
  severity: 'warning',
  help: 'The page has lost its styles, though no style sheet failed to load.',
  needsBrowser: true,
  check({ view: { styles }, before, diagnosis }) {
    const past = before?.styles;
    if (!styles || diagnosis || !((past && hasLost(past, styles)) || lacksStyles(styles))) return [];
    const sheets = styles.stylesheets === 0 ? 'no style sheet' : plural(styles.stylesheets, 'style sheet');
    const had = past && past.stylesheets !== styles.stylesheets ? `, where the baseline had ${past.stylesheets}` : '';
    return [
      {
        message: `The page has lost its styles. It has ${sheets}${had}.`,
        cause: 'pages have lost their styles',
        key: 'unstyled',
        evidence: { obstacle: { kind: 'unstyled' }, styles, before: past },
        harmlessFault: 'fails-if-new',
      },
    ];
  },
};

function lacksStyles({ stylesheets, classes, boxes, hasBase }: Styles): boolean {
  return stylesheets === 0 && boxes === 0 && !hasBase && classes >= MANY_CLASSES;
}

/** A new design has styles of its own, and a page that was made plain has no use for its class names. */
function hasLost(before: Styles, now: Styles): boolean {
  if (now.classes < before.classes / 2) return false;
  // What is left may be a reset, or the styles of single components.
  const hasLostLayout = before.boxes >= MANY_BOXES && now.boxes === 0 && now.classes >= MANY_CLASSES;
  return hasLostLayout || (before.hasBase && !now.hasBase && (now.boxes === 0 || now.boxes < before.boxes));
}
