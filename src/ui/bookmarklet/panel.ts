import { type Box, CORNERS, firstBox, moved, resized, type Size } from './box.js';
import { PANEL_STYLE } from './panel-style.js';

export interface Panel {
  frame: HTMLIFrameElement;
  /** Aborts when the panel closes. */
  closed: AbortSignal;
  close(): void;
}

type Reshape = (from: Box, dx: number, dy: number) => Box;

const TAG = 'rendercrawl-panel';
const KEY_STEP = 24;
const ARROWS: Record<string, [dx: number, dy: number]> = {
  ArrowLeft: [-KEY_STEP, 0],
  ArrowRight: [KEY_STEP, 0],
  ArrowUp: [0, -KEY_STEP],
  ArrowDown: [0, KEY_STEP],
};

/** Replaces any earlier panel. It uses no markup and no style attribute, which a page's policy could forbid. */
export function openPanel(address: string): Panel {
  document.querySelector(TAG)?.dispatchEvent(new Event('close'));
  const life = new AbortController();
  const close = () => life.abort();

  const grip = element('button', { className: 'grip', ariaLabel: 'Move the rendercrawl panel' }, 'rendercrawl');
  const bar = element(
    'div',
    { className: 'bar' },
    grip,
    element('a', { href: address, target: '_blank', rel: 'noopener' }, 'Open in a tab'),
    element('button', { className: 'close', ariaLabel: 'Close', onclick: close }, '\u2715'),
  );
  const frame = element('iframe', { title: 'rendercrawl', src: `${address}&panel=1` });
  const panel = element('div', { className: 'panel', role: 'dialog', ariaLabel: 'rendercrawl' }, bar, frame);
  makeAdjustable(panel, grip, life.signal);

  const host = isolated(panel);
  host.addEventListener('close', close);
  life.signal.addEventListener('abort', () => host.remove());
  document.documentElement.append(host);
  // The top layer is above any z-index, and free of the page's transforms.
  panel.popover = 'manual';
  panel.showPopover?.();
  return { frame, closed: life.signal, close };
}

function isolated(content: HTMLElement): HTMLElement {
  const host = document.createElement(TAG);
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(PANEL_STYLE);
  const root = host.attachShadow({ mode: 'open' });
  root.adoptedStyleSheets = [sheet];
  root.append(content);
  return host;
}

function makeAdjustable(panel: HTMLElement, grip: HTMLElement, signal: AbortSignal): void {
  let box = firstBox(view());
  const place = (next: Box) => {
    box = next;
    for (const [name, value] of Object.entries(box)) panel.style.setProperty(name, `${value}px`);
  };
  const control = (handle: HTMLElement, reshape: Reshape) => {
    handle.onpointerdown = ({ button, pointerId, clientX, clientY }) => {
      if (button !== 0) return;
      const from = box;
      handle.setPointerCapture(pointerId);
      panel.classList.add('dragging');
      handle.onpointermove = (event) => place(reshape(from, event.clientX - clientX, event.clientY - clientY));
    };
    handle.addEventListener('lostpointercapture', () => {
      handle.onpointermove = null;
      panel.classList.remove('dragging');
    });
    handle.onkeydown = (event) => {
      const step = ARROWS[event.key];
      if (!step) return;
      event.preventDefault();
      place(reshape(box, ...step));
    };
  };

  control(grip, (from, dx, dy) => moved(from, dx, dy, view()));
  for (const corner of CORNERS) {
    const handle = element('button', { className: `corner ${corner}`, ariaLabel: `Resize from the ${corner}` });
    control(handle, (from, dx, dy) => resized(from, corner, dx, dy, view()));
    panel.append(handle);
  }
  addEventListener('resize', () => place(moved(box, 0, 0, view())), { signal });
  place(box);
}

function view(): Size {
  return { width: Math.min(innerWidth, document.documentElement.clientWidth || innerWidth), height: innerHeight };
}

function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}
