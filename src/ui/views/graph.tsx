import { useViewer } from '../context.js';
import { REPORT_PALETTE } from '../graph/network.js';
import { SiteGraph } from '../graph/site-graph.js';
import { pageRoute } from '../route.js';

/** More than this is slow to lay out, and too crowded to read. */
const MAX_NODES = 120;

export function Graph() {
  const { site, routeBase } = useViewer();
  return (
    <>
      <h1>Site graph</h1>
      <p class="lead">
        Every URL that was found, also those that were skipped. Click a node to open it, drag to move, and scroll or
        pinch to zoom.
      </p>
      <SiteGraph
        data={site.data}
        maxNodes={MAX_NODES}
        palette={REPORT_PALETTE}
        onOpen={(url) => location.assign(pageRoute(routeBase, url))}
      />
    </>
  );
}
