import { Network, type Node, type Options } from 'vis-network/esnext';
import type { GraphSettings } from '../../model/viewer-data.js';
import { plural } from '../../text/plural.js';
import { count } from '../text.js';
import { type Edge, type Group, type NodeType, type Place, typeOfGroup } from './model.js';

export const NODE_LABELS: Record<NodeType, string> = {
  page: 'Pages',
  file: 'Other files',
  external: 'External',
  error: 'Errors',
};

export type Palette = Record<NodeType, string>;

/** Red means broken, as everywhere in the report. */
export const REPORT_PALETTE: Palette = { page: '#3b82f6', file: '#22a565', external: '#94a3b8', error: '#ef4444' };
/** The graph format's colours are part of that format. */
export const FORMAT_PALETTE: Palette = { ...REPORT_PALETTE, external: '#ef4444', error: '#facc15' };

interface Drawing {
  canvas: HTMLElement;
  /** Where the physics controls go. */
  panel: HTMLElement;
  groups: Group[];
  edges: Edge[];
  palette: Palette;
  settings?: GraphSettings;
  onPick(group: Group): void;
}

const MAX_LABEL_CHARS = 26;
const MAX_STRETCH = 2;

const DEFAULTS: Options = {
  nodes: { shape: 'dot', borderWidth: 1.5, font: { size: 16, face: 'system-ui, sans-serif', strokeWidth: 4 } },
  edges: {
    arrows: { to: { enabled: true, scaleFactor: 0.45 } },
    color: { color: '#8793a866', highlight: '#6366f1', hover: '#6366f1', inherit: false },
    smooth: false,
  },
  interaction: { hover: true, tooltipDelay: 80 },
  // A fixed seed draws one site the same way each time.
  layout: { randomSeed: 1, improvedLayout: false },
  physics: {
    solver: 'forceAtlas2Based',
    forceAtlas2Based: { gravitationalConstant: -110, springLength: 130, springConstant: 0.03, centralGravity: 0.012 },
    stabilization: { iterations: 200, updateInterval: 20 },
  },
};

/** Returns a function that takes the drawing down again. */
export function draw({ canvas, panel, groups, edges, palette, settings, onPick }: Drawing): () => void {
  const network = new Network(canvas, {}, DEFAULTS);
  const unwatch = followTheme(() => {
    const { color, backgroundColor } = getComputedStyle(canvas);
    network.setOptions({ nodes: { font: { color, strokeColor: backgroundColor } } });
  });
  if (settings?.showButtons) network.setOptions({ configure: { filter: 'physics', container: panel } });
  if (settings?.options) network.setOptions(settings.options);
  // Unless the physics are the user's own, a node stays where it is dropped and the page goes quiet.
  if (!settings?.showButtons && !settings?.options?.physics) {
    network.once('stabilizationIterationsDone', () => freeze(network, canvas));
  } else network.once('stabilized', () => network.fit());
  network.once('stabilizationIterationsDone', () => canvas.setAttribute('aria-busy', 'false'));
  canvas.setAttribute('aria-busy', String(groups.length > 0 && !settings?.options?.physics));
  network.setData({
    nodes: groups.map((group, id) => nodeOf(group, id, palette)),
    edges: edges.map(({ from, to }) => ({ from, to })),
  });
  network.on('click', ({ nodes: [id] }: { nodes: number[] }) => id !== undefined && onPick(groups[id] as Group));
  return () => {
    unwatch();
    network.destroy();
    panel.replaceChildren();
  };
}

/** The physics give a disc. Stretched to the shape of the canvas, it leaves the labels more room. */
function freeze(network: Network, { clientWidth, clientHeight }: HTMLElement): void {
  const stretch = Math.min(clientWidth / clientHeight, MAX_STRETCH);
  network.setOptions({ physics: false });
  for (const [id, { x, y }] of Object.entries(network.getPositions())) {
    network.moveNode(id, x * Math.max(stretch, 1), y / Math.min(stretch, 1));
  }
  network.redraw();
  network.fit();
}

export function captionOf({ label, places }: Group): string {
  const errors = places.filter(({ type }) => type === 'error').length;
  if (places.length === 1) return errors > 0 ? `${label} (error)` : label;
  return `${label} (${plural(places.length, 'URL')}${errors > 0 ? `, ${plural(errors, 'error')}` : ''})`;
}

function nodeOf(group: Group, id: number, palette: Palette): Node {
  const { label, places } = group;
  const { url, depth } = places[0] as Place;
  const name = label === '/' ? 'Home' : label.replace(/^https?:\/\//, '');
  const short = name.length > MAX_LABEL_CHARS ? `…${name.slice(1 - MAX_LABEL_CHARS)}` : name;
  const isSection = places.length > 1;
  // An element, so that the text stays text whatever vis does with a string.
  const title = Object.assign(document.createElement('span'), { textContent: isSection ? captionOf(group) : url });
  return {
    id,
    title,
    label: isSection ? `${short}\n${count(places.length)} URLs` : short,
    color: palette[typeOfGroup(group)],
    ...(isSection && { shape: 'hexagon', font: { size: 22 } }),
    size: isSection ? 12 + 2.5 * Math.log2(places.length) : depth === 0 ? 18 : 10,
  };
}

/** A canvas does not inherit colours, so it is told them now and whenever the theme changes. */
function followTheme(paint: () => void): () => void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const observer = new MutationObserver(paint);
  system.addEventListener('change', paint);
  observer.observe(document.documentElement, { attributeFilter: ['data-theme'] });
  paint();
  return () => {
    system.removeEventListener('change', paint);
    observer.disconnect();
  };
}
