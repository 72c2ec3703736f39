import type { ComponentChildren } from 'preact';
import type { ViewerFinding, ViewerPage, ViewerParameter } from '../../model/viewer-data.js';
import { useViewer, useWording } from '../context.js';
import { Badge, ImpactBadge, ResultBadge, SeverityBadge } from '../parts/badges.js';
import { reasonsOf } from '../parts/cause.js';
import { Choices } from '../parts/controls.js';
import { Table } from '../parts/table.js';
import { RedirectChain, Url, UrlList } from '../parts/urls.js';
import type { SiteIndex } from '../site-index.js';
import { labelOf } from '../text.js';

const IMPACTS = ['high', 'medium', 'low'];

const AUDITS: Record<string, [lead: string, View: (props: { site: SiteIndex }) => ComponentChildren]> = {
  redirects: ['Every URL that redirects, step by step.', Redirects],
  parameters: ['What happens to a working page when a query parameter is added.', Parameters],
  patterns: ['The shapes of the URLs, and where they are at odds.', Patterns],
  duplicates: ['Pages with the same content, and no canonical or hreflang link to explain it.', Duplicates],
  impact: ['Every finding, by how much it matters to visitors.', Impacts],
};

export function Audits({ name }: { name: string }) {
  const { site, routeBase } = useViewer();
  const shown = Object.hasOwn(AUDITS, name) ? name : 'redirects';
  const [lead, View] = AUDITS[shown] as (typeof AUDITS)[string];
  const choices = Object.keys(AUDITS).map((value) => ({ value, label: labelOf(value) }));
  return (
    <>
      <h1>Audits</h1>
      <p class="lead">{lead}</p>
      <div class="toolbar">
        <Choices
          label="Audit"
          choices={choices}
          value={shown}
          onChange={(audit) => location.assign(`${routeBase}audits/${audit}`)}
        />
      </div>
      <View site={site} />
    </>
  );
}

function Redirects({ site }: { site: SiteIndex }) {
  const issuesOf = (page: ViewerPage) => site.findingsAt(page).filter(({ rule }) => rule.startsWith('redirect-'));
  const rows = site.data.pages.filter((page) => page.redirects).sort((a, b) => issuesOf(b).length - issuesOf(a).length);
  return (
    <Table
      label="Redirects"
      rows={rows}
      empty="No URL redirects."
      columns={[
        {
          label: 'URL',
          style: 'wide',
          value: ({ url }) => url,
          cell: (page) => (
            <UrlWith
              url={page.url}
              note={issuesOf(page)
                .map(({ message }) => message)
                .join(' ')}
            />
          ),
        },
        { label: 'Chain', style: 'wide', cell: (page) => <RedirectChain page={page} /> },
        { label: 'Hops', style: 'number', value: ({ redirects = [] }) => redirects.length },
        {
          label: 'Result',
          value: ({ classification }) => classification,
          cell: (page) => <ResultBadge page={page} />,
        },
      ]}
    />
  );
}

function Parameters({ site }: { site: SiteIndex }) {
  return (
    <Table
      label="Parameters"
      rows={site.data.parameters.toSorted((a, b) => Number(b.hasIssue) - Number(a.hasIssue))}
      empty={useWording()('No parameters were tried. Crawl with --parameter-audit to try them.')}
      columns={[
        { label: 'Page', style: 'wide', value: ({ baseUrl }) => baseUrl, cell: ({ baseUrl }) => <Url url={baseUrl} /> },
        { label: 'Added', value: ({ variation }) => variation, cell: ({ variation }) => <code>{variation}</code> },
        { label: 'Ends at', style: 'wide', cell: ({ finalUrl }) => <Url url={finalUrl} /> },
        { label: 'Status', style: 'number', value: ({ statusCode }) => statusCode ?? '–' },
        {
          label: 'Result',
          value: outcomeOf,
          cell: (row) => <Badge tone={row.hasIssue ? 'warning' : 'ok'}>{outcomeOf(row)}</Badge>,
        },
      ]}
    />
  );
}

function outcomeOf({ hasIssue, newError, unexpectedRedirect, softFailure }: ViewerParameter): string {
  if (!hasIssue) return 'OK';
  if (newError) return 'Fails';
  if (unexpectedRedirect) return 'Redirects';
  return softFailure ? 'Soft failure' : 'Dropped';
}

function Patterns({ site }: { site: SiteIndex }) {
  return (
    <div class="stack">
      <Table
        label="Faults in URL patterns"
        rows={site.data.findings.filter(({ rule }) => rule === 'url-pattern')}
        empty="No look-alike URLs, legacy paths or mixed naming."
        columns={[
          { label: 'URL', style: 'wide', cell: ({ url, message }) => <UrlWith url={url} note={message} /> },
          { label: 'Fault', style: 'wide', value: ({ cause }) => cause },
        ]}
      />
      <Table
        label="URL patterns"
        rows={site.data.patterns}
        empty="No page to group."
        columns={[
          {
            label: 'Pattern',
            style: 'wide',
            value: ({ pattern }) => pattern,
            cell: ({ pattern }) => <code>{pattern}</code>,
          },
          { label: 'Examples', style: 'wide', cell: ({ sampleUrls }) => <UrlList urls={sampleUrls} /> },
          { label: 'Pages', style: 'number', value: ({ count }) => count },
        ]}
      />
    </div>
  );
}

function Duplicates({ site }: { site: SiteIndex }) {
  const copiesOf = ({ evidence }: ViewerFinding) => evidence.duplicates as { url: string; similarity: number }[];
  const leastAlike = (row: ViewerFinding) => copiesOf(row).reduce((least, copy) => Math.min(least, copy.similarity), 1);
  return (
    <Table
      label="Duplicates"
      rows={site.data.findings.filter(({ rule }) => rule === 'duplicate-content')}
      empty="No duplicate content was found."
      columns={[
        {
          label: 'Page',
          style: 'wide',
          value: ({ url }) => url,
          cell: ({ url, cause }) => <UrlWith url={url} note={cause} />,
        },
        { label: 'Copies', style: 'wide', cell: (row) => <UrlList urls={copiesOf(row).map(({ url }) => url)} /> },
        { label: 'Alike', style: 'number', value: (row) => `${Math.round(leastAlike(row) * 100)}%` },
      ]}
    />
  );
}

function Impacts({ site }: { site: SiteIndex }) {
  const rank = ({ impact }: ViewerFinding) => IMPACTS.indexOf(impact);
  return (
    <Table
      label="Impact"
      rows={site.data.findings.toSorted((a, b) => rank(a) - rank(b))}
      empty="There are no findings to rank."
      columns={[
        {
          label: 'Finding',
          style: 'wide',
          value: ({ url }) => url,
          cell: ({ url, message }) => <UrlWith url={url} note={message} />,
        },
        { label: 'Why', style: 'wide', cell: reasonsOf },
        { label: 'Impact', value: rank, cell: ({ impact }) => <ImpactBadge impact={impact} /> },
        {
          label: 'Severity',
          value: ({ severity }) => severity,
          cell: ({ severity }) => <SeverityBadge severity={severity} />,
        },
        { label: 'Referrers', style: 'number', value: ({ referrerCount }) => referrerCount },
      ]}
    />
  );
}

function UrlWith({ url, note }: { url: string; note: string }) {
  return (
    <>
      <Url url={url} />
      <span class="sub">{note}</span>
    </>
  );
}
