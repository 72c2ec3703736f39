import { useMemo, useState } from 'preact/hooks';
import { hasFailed } from '../../model/data-request.js';
import { isAsset } from '../../model/link.js';
import { isStatusOnly } from '../../model/report.js';
import type { ViewerLink, ViewerPage, ViewerRequest } from '../../model/viewer-data.js';
import { useViewer } from '../context.js';
import { inPlainWords } from '../evidence-words.js';
import { Badge, ResultBadge } from '../parts/badges.js';
import { CauseCard } from '../parts/cause.js';
import { Batches, Choices, Empty } from '../parts/controls.js';
import { Icon } from '../parts/icon.js';
import { Screenshot } from '../parts/screenshot.js';
import { type Column, Table } from '../parts/table.js';
import { LiveLink, RedirectChain, Url } from '../parts/urls.js';
import type { IncomingLink, SiteIndex } from '../site-index.js';
import { Timeline } from './timeline.js';

const FINDINGS_PER_BATCH = 10;

export function PageDetail({ url, back }: { url: string; back: { href: string; label: string } }) {
  const { site } = useViewer();
  const page = site.page(url);
  return (
    <>
      <a class="back" href={back.href}>
        ← {back.label}
      </a>
      <div class="toolbar">
        <h1 class="address">{site.nameOf(url) === '/' ? url : site.nameOf(url)}</h1>
        {page && (
          <LiveLink url={page.url}>
            <Icon name="open" /> Open the live page
          </LiveLink>
        )}
      </div>
      {page ? <Detail page={page} /> : <Empty>This URL was not requested, or is not listed in this report.</Empty>}
    </>
  );
}

function Detail({ page }: { page: ViewerPage }) {
  const { site } = useViewer();
  const findings = site.findingsAt(page);
  const facts = Object.entries({
    Result: <ResultBadge page={page} />,
    Status: page.status ?? 'No answer',
    Kind: page.kind,
    ...(page.project && { 'As seen by': page.project }),
    Depth: page.depth,
    Reached: page.reachedFrom ? `inside the app, from ${page.reachedFrom}` : page.reachedBy && 'by a load',
    'Link weight': page.weight ?? '–',
    'In sitemap': page.inSitemap ? 'yes' : 'no',
  });
  return (
    <>
      {page.title && <p class="lead">{page.title}</p>}
      <dl class="card figures small">
        {facts.map(([label, value]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      {isStatusOnly(page) && (
        <p class="note">Only its status was checked. It was not opened, so it may still be broken.</p>
      )}
      {page.redirects && (
        <section>
          <h2>Redirect chain</h2>
          <div class="card padded">
            <RedirectChain page={page} />
          </div>
        </section>
      )}
      {findings.length > 0 && (
        <section>
          <h2>Findings</h2>
          <Batches items={findings} size={FINDINGS_PER_BATCH} class="stack">
            {(finding, index) => <CauseCard key={finding.id} findings={[finding]} startsOpen={index === 0} />}
          </Batches>
        </section>
      )}
      {page.screenshot && !findings.some(({ screenshot }) => screenshot) && (
        <section class="gallery">
          <Screenshot path={page.screenshot} label={`Screenshot of ${site.nameOf(page.url)}`} />
        </section>
      )}
      {page.timeline && <Timeline events={page.timeline} />}
      <Connections page={page} />
    </>
  );
}

function Connections({ page }: { page: ViewerPage }) {
  const { site } = useViewer();
  const tables = useMemo(() => tablesFor(site, page), [site, page]);
  const [shown, setShown] = useState(tables.find(({ total }) => total > 0)?.label ?? 'Links in');
  const choices = tables.map(({ label, total }) => ({ value: label, label, total }));
  return (
    <section>
      <div class="toolbar">
        <h2>Connections</h2>
        <Choices label="Connections to show" choices={choices} value={shown} onChange={setShown} />
      </div>
      {site.data.omissions.length > 0 && (
        <p class="note">The site is large, so these lists may be partial. The overview says what was left out.</p>
      )}
      {tables.find(({ label }) => label === shown)?.table}
    </section>
  );
}

function tablesFor(site: SiteIndex, page: ViewerPage) {
  const table = <Row,>(label: string, rows: Row[], columns: Column<Row>[]) => ({
    label,
    total: rows.length,
    table: <Table key={label} label={label} rows={rows} columns={columns} empty="No listed page refers to it." />,
  });
  const links = site.linksFrom(page);
  const outgoing = (label: string, textLabel: string, isWanted: (kind: ViewerLink[1]) => boolean) =>
    table(
      label,
      links.filter(([, kind]) => isWanted(kind)),
      outgoingColumns(site, textLabel),
    );
  return [
    table('Links in', site.linksTo(page), INCOMING_COLUMNS),
    outgoing('Links out', 'Text', (kind) => !isAsset(kind)),
    outgoing('Images', 'Alt text', (kind) => kind === 'image'),
    outgoing('Other assets', 'Text', (kind) => isAsset(kind) && kind !== 'image'),
    table('Requests', page.requests ?? [], REQUEST_COLUMNS),
  ];
}

const INCOMING_COLUMNS: Column<IncomingLink>[] = [
  { label: 'From', style: 'wide', value: ({ from }) => from.url, cell: ({ from }) => <Url url={from.url} /> },
  { label: 'Text', style: 'wide', value: ({ link: [, , text] }) => text },
  { label: 'Kind', value: ({ link: [, kind] }) => kind },
];

const REQUEST_COLUMNS: Column<ViewerRequest>[] = [
  {
    label: 'Request',
    style: 'wide',
    value: ({ url }) => url,
    cell: ({ method, url, operation, detail }) => (
      <>
        <code>{method}</code> <Url url={url} /> {operation}
        {detail && <span class="sub">{detail}</span>}
      </>
    ),
  },
  { label: 'Status', style: 'number', value: ({ status }) => status ?? '–' },
  {
    label: 'Outcome',
    value: ({ outcome }) => outcome,
    cell: (request) => (
      <Badge tone={hasFailed(request) ? 'error' : 'plain'}>
        {String(inPlainWords('outcome', request.outcome).shown)}
      </Badge>
    ),
  },
];

function outgoingColumns(site: SiteIndex, textLabel: string): Column<ViewerLink>[] {
  const pageOf = (link: ViewerLink) => site.page(site.targetOf(link));
  return [
    {
      label: 'To',
      style: 'wide',
      value: (link) => site.targetOf(link),
      cell: (link) => <Url url={site.targetOf(link)} />,
    },
    { label: textLabel, style: 'wide', value: ([, , text]) => text },
    { label: 'Kind', value: ([, kind]) => kind },
    {
      label: 'Result',
      value: (link) => pageOf(link)?.classification ?? 'skipped',
      cell: (link) => {
        const page = pageOf(link);
        return page ? (
          <ResultBadge page={page} />
        ) : (
          <Badge>{site.data.omissions.length > 0 ? 'Not listed' : 'Skipped'}</Badge>
        );
      },
    },
  ];
}
