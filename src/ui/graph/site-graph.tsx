import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { GraphSettings, LinkedPages } from '../../model/viewer-data.js';
import { count } from '../text.js';
import { edgesOf, type Group, groupsOf, type NodeType, type Place, placesOf } from './model.js';
import { captionOf, draw, NODE_LABELS, type Palette } from './network.js';

interface SiteGraphProps {
  data: LinkedPages;
  /** A site with more URLs collapses into sections. */
  maxNodes: number;
  palette: Palette;
  settings?: GraphSettings;
  onOpen(url: string): void;
}

export function SiteGraph({ data, maxNodes, palette, settings, onOpen }: SiteGraphProps) {
  const whole = useMemo((): Group => ({ label: 'Whole site', places: placesOf(data) }), [data]);
  const [trail, setTrail] = useState([whole]);
  const [hidden, setHidden] = useState<NodeType[]>([]);
  const { places } = trail.at(-1) as Group;
  const { groups, edges, total } = useMemo(() => {
    const groups = groupsOf(
      places.filter(({ type }) => !hidden.includes(type)),
      maxNodes,
    );
    return { groups, ...edgesOf(groups) };
  }, [places, hidden, maxNodes]);
  const canvas = useRef<HTMLDivElement>(null);
  const panel = useRef<HTMLDivElement>(null);
  const onPick = (group: Group) =>
    group.places[1] ? setTrail([...trail, group]) : onOpen((group.places[0] as Place).url);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new layout is slow, and only new nodes need one
  useEffect(
    () =>
      draw({
        canvas: canvas.current as HTMLElement,
        panel: panel.current as HTMLElement,
        groups,
        edges,
        palette,
        settings,
        onPick,
      }),
    [groups, edges],
  );
  return (
    <div class="card graph">
      <div class="graph-bar">
        <nav class="trail" aria-label="Section">
          {trail.map((group, index) => (
            <button
              key={`${group.label} ${group.places.length}`}
              type="button"
              aria-current={index === trail.length - 1}
              onClick={() => setTrail(trail.slice(0, index + 1))}
            >
              {group.label}
            </button>
          ))}
        </nav>
        <Legend places={places} palette={palette} hidden={hidden} onChange={setHidden} />
      </div>
      <div ref={canvas} class="graph-canvas" style={settings && { height: `${settings.height}px` }} />
      <details class="graph-list">
        <summary>
          List the {count(groups.length)} nodes
          <span class="muted">
            {groups.length < places.length &&
              groups.some((group) => group.places[1]) &&
              ' · A hexagon is a section that opens'}
            {edges.length < total && ` · ${count(edges.length)} of ${count(total)} connections are drawn`}
          </span>
        </summary>
        <ul>
          {groups.map((group) => (
            <li key={group.places[0]?.url}>
              <button type="button" class="more" onClick={() => onPick(group)}>
                {captionOf(group)}
              </button>
            </li>
          ))}
        </ul>
      </details>
      <div ref={panel} class="graph-panel" />
    </div>
  );
}

function Legend({
  places,
  palette,
  hidden,
  onChange,
}: {
  places: Place[];
  palette: Palette;
  hidden: NodeType[];
  onChange(hidden: NodeType[]): void;
}) {
  const toggle = (type: NodeType) =>
    onChange(hidden.includes(type) ? hidden.filter((other) => other !== type) : [...hidden, type]);
  return (
    <fieldset class="legend" aria-label="Legend">
      {(Object.keys(NODE_LABELS) as NodeType[]).map((type) => (
        <label key={type}>
          <input
            type="checkbox"
            checked={!hidden.includes(type)}
            style={{ color: palette[type] }}
            onChange={() => toggle(type)}
          />
          {NODE_LABELS[type]} <span class="count">{count(places.filter((place) => place.type === type).length)}</span>
        </label>
      ))}
    </fieldset>
  );
}
