import type { Styles } from '../../../../../model/view.js';
import { getComputedStyle, Set } from '../../natives.js';
import { rejectedAssets } from '../../watch/errors.js';
import { parentOf } from '../tree.js';
import type { Run } from '../walk.js';

const MAX_COUNT = { boxes: 8, classes: 30 };
const MAX_SEARCHED = 200;
/** Browsers give these a look of their own. */
const STYLED_BY_BROWSER = /^(ul|ol|menu|td|th|table|fieldset|legend|button|mark|dialog)$/;
const BROWSERS_FONT = /^("Times New Roman"|Times|serif)$/;
const TRANSPARENT = 'rgba(0, 0, 0, 0)';

/** Measured on the boxes around these texts. */
export function readStyles(samples: Run[]): Styles | undefined {
  const links = [...document.querySelectorAll<HTMLLinkElement>('link[rel~="stylesheet" i][href]')];
  const isMissing = ({ href, sheet, disabled }: HTMLLinkElement): boolean =>
    rejectedAssets.has(href) || !(sheet || disabled);
  if (samples.length === 0 || links.some((link) => isMissing(link) && !/font|icon/i.test(link.href))) return undefined;
  const seen = new Set<Element>();
  let boxes = 0;
  for (const { element } of samples) {
    for (
      let box: Element | undefined = element;
      box && !seen.has(box) && boxes < MAX_COUNT.boxes;
      box = parentOf(box)
    ) {
      seen.add(box);
      if (isStyled(box)) boxes++;
    }
  }
  const marked = [...document.body.querySelectorAll('[class]')].slice(0, MAX_SEARCHED);
  return {
    stylesheets: document.styleSheets.length + document.adoptedStyleSheets.length,
    classes: Math.min(new Set(marked.flatMap(({ classList }) => [...classList])).size, MAX_COUNT.classes),
    boxes,
    hasBase: hasBase(samples),
  };
}

function isStyled(box: Element): boolean {
  const { display, position, padding, borderWidth, maxWidth, float } = getComputedStyle(box);
  const isLaidOut = /flex|grid/.test(display) || position !== 'static' || maxWidth !== 'none' || float !== 'none';
  if (isLaidOut || STYLED_BY_BROWSER.test(box.localName)) return isLaidOut;
  return padding !== '0px' || borderWidth !== '0px' || isPainted(box);
}

/** An application may set its font further in than the body. */
function hasBase(samples: Run[]): boolean {
  const { body, documentElement } = document;
  const isOwnFont = ({ element, role }: Run): boolean =>
    role !== 'button' && role !== 'code' && !BROWSERS_FONT.test(getComputedStyle(element).fontFamily);
  const hasFont = samples.filter(isOwnFont).length * 2 > samples.length;
  return hasFont || getComputedStyle(body).margin !== '8px' || isPainted(body) || isPainted(documentElement);
}

function isPainted(box: Element): boolean {
  const { backgroundColor, backgroundImage } = getComputedStyle(box);
  return backgroundColor !== TRANSPARENT || backgroundImage !== 'none';
}
