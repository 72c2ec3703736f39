import type { Obstacle } from '../../../../../model/view.js';
import { getComputedStyle } from '../../natives.js';
import { labelOf, tidy } from '../text.js';
import { parentOf } from '../tree.js';
import type { Run } from '../walk.js';

type Colour = [red: number, green: number, blue: number, alpha: number];

/** WCAG asks for 4.5. Below this, text is not hard to read but gone. */
const MIN_CONTRAST = 1.25;
/** Red on green has no contrast, and can still be seen. */
const MIN_DISTANCE = 100;
const MIN_CHARS = 20;
const MAX_TEXT_CHARS = 60;
const CANVAS = { light: [255, 255, 255, 1], dark: [18, 18, 18, 1] } satisfies Record<string, Colour>;
const PICTURE = 'img, video, canvas, svg, iframe, object';

/** Present if most of these texts have the colour of what lies behind them. */
export function findInvisibleText(samples: Run[]): Obstacle | undefined {
  const charsOf = (runs: Run[]): number => runs.reduce((sum, { chars }) => sum + chars, 0);
  const isMost = (runs: Run[]): boolean => charsOf(runs) >= Math.max(MIN_CHARS, charsOf(samples) / 2);
  const faint = samples.filter(({ element, role }) => role !== 'loader' && isFaint(element));
  const invisible = isMost(faint) ? faint.filter(({ element }) => !mayStandOut(element)) : [];
  const [first] = invisible;
  if (!first || !isMost(invisible)) return undefined;
  const style = `color: ${getComputedStyle(first.element).webkitTextFillColor} on rgb(${backgroundOf(first.element).slice(0, 3).map(Math.round).join(', ')})`;
  return { kind: 'invisible', element: labelOf(first.element), style, text: tidy(first.text, MAX_TEXT_CHARS) };
}

function isFaint(element: Element): boolean {
  const background = backgroundOf(element);
  const text = blend(colourOf(getComputedStyle(element).webkitTextFillColor), background);
  const [one, other] = [luminanceOf(text) + 0.05, luminanceOf(background) + 0.05];
  return Math.max(one, other) / Math.min(one, other) < MIN_CONTRAST && distanceOf(text, background) < MIN_DISTANCE;
}

function backgroundOf(element: Element | undefined): Colour {
  if (!element) {
    const { colorScheme } = getComputedStyle(document.documentElement);
    const meta = document.querySelector('meta[name="color-scheme"]')?.getAttribute('content');
    return CANVAS[
      /^(only )?dark( only)?$/.test(colorScheme === 'normal' ? (meta ?? '') : colorScheme) ? 'dark' : 'light'
    ];
  }
  const own = colourOf(getComputedStyle(element).backgroundColor);
  return own[3] === 1 ? own : blend(own, backgroundOf(element.assignedSlot ?? parentOf(element)));
}

/** Something other than plain colours decides how it looks: a picture, an effect, or another box behind it. */
function mayStandOut(element: Element): boolean {
  const { left, top, width, height } = element.getBoundingClientRect();
  const [x, y] = [left + width / 2, top + height / 2];
  const liesThere = (other: Element): boolean => {
    const box = other.getBoundingClientRect();
    return !other.contains(element) && box.left <= x && box.right >= x && box.top <= y && box.bottom >= y;
  };
  const { textShadow, webkitTextStrokeWidth } = getComputedStyle(element);
  if (textShadow !== 'none' || webkitTextStrokeWidth !== '0px') return true;
  for (let box: Element | undefined = element; box; box = box.assignedSlot ?? parentOf(box)) {
    const { backgroundImage, backgroundColor, filter, mixBlendMode, boxShadow } = getComputedStyle(box);
    if (backgroundImage !== 'none' || filter !== 'none' || mixBlendMode !== 'normal' || /inset/.test(boxShadow))
      return true;
    if (box.getAnimations().length > 0 || hasLiftedPseudo(box)) return true;
    const beside = box === element ? [] : [...box.children].filter((child) => !child.contains(element));
    if (
      beside.some((child) => liesThere(child) || [...child.querySelectorAll(`${PICTURE}, :scope > *`)].some(liesThere))
    )
      return true;
    if (colourOf(backgroundColor)[3] === 1) break;
  }
  return false;
}

function hasLiftedPseudo(element: Element): boolean {
  return ['::before', '::after'].some((pseudo) => {
    const { content, position } = getComputedStyle(element, pseudo);
    return content !== 'none' && /absolute|fixed/.test(position);
  });
}

let pixel: OffscreenCanvasRenderingContext2D | null | undefined;

/** A computed colour may be in any colour space, which a canvas converts. */
function colourOf(css: string): Colour {
  if (css.startsWith('rgb')) {
    const [red = 0, green = 0, blue = 0, alpha = 1] = (css.match(/[\d.]+/g) ?? []).map(Number);
    return [red, green, blue, alpha];
  }
  pixel ??= new OffscreenCanvas(1, 1).getContext('2d', {
    willReadFrequently: true,
  }) as OffscreenCanvasRenderingContext2D;
  pixel.clearRect(0, 0, 1, 1);
  pixel.fillStyle = css;
  pixel.fillRect(0, 0, 1, 1);
  const [red = 0, green = 0, blue = 0, alpha = 0] = pixel.getImageData(0, 0, 1, 1).data;
  return [red, green, blue, alpha / 255];
}

function blend([red, green, blue, alpha]: Colour, behind: Colour): Colour {
  const mix = (value: number, at: 0 | 1 | 2): number => value * alpha + behind[at] * (1 - alpha);
  return [mix(red, 0), mix(green, 1), mix(blue, 2), 1];
}

function luminanceOf([red, green, blue]: Colour): number {
  const linear = (value: number): number => (value <= 10 ? value / 3294.6 : ((value / 255 + 0.055) / 1.055) ** 2.4);
  return 0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue);
}

function distanceOf(one: Colour, other: Colour): number {
  return Math.hypot(one[0] - other[0], one[1] - other[1], one[2] - other[2]);
}
