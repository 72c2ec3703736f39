// The entry point of the graph format.
import { render } from 'preact';
import type { GraphPageData } from '../model/viewer-data.js';
import { embeddedData, root } from './embedded.js';
import { FORMAT_PALETTE } from './graph/network.js';
import { SiteGraph } from './graph/site-graph.js';
import { isWebUrl } from './text.js';
import './styles/base.css';
import './styles/graph.css';

/** A page that holds nothing but the graph can afford a slower layout than the report can. */
const MAX_NODES = 400;

const data = embeddedData<GraphPageData>();

function openPage(url: string): void {
  if (isWebUrl(url)) open(url, '_blank', 'noopener,noreferrer');
}

render(
  <main class="graph-page" style={{ maxWidth: `${data.settings.width}px` }}>
    <h1 class="unseen">{document.title}</h1>
    {data.omissions.map((text) => (
      <p key={text} class="note">
        {text}
      </p>
    ))}
    <SiteGraph data={data} settings={data.settings} maxNodes={MAX_NODES} palette={FORMAT_PALETTE} onOpen={openPage} />
  </main>,
  root(),
);
