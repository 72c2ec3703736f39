import type { Comparison } from '../../model/report.js';
import { useViewer, useWording } from '../context.js';
import { Badge, ProjectBadges, SeverityBadge } from '../parts/badges.js';
import { type Column, Table } from '../parts/table.js';
import { count } from '../text.js';

const COLUMNS: Column<Comparison['notCompared'][number]>[] = [
  {
    label: 'Finding',
    style: 'wide',
    value: ({ message }) => message,
    cell: ({ message, reason, projects }) => (
      <>
        {message} <ProjectBadges names={projects} />
        {reason && <Reason text={reason} />}
      </>
    ),
  },
  { label: 'URL in the baseline', style: 'wide', value: ({ url }) => url, cell: ({ url }) => <code>{url}</code> },
  { label: 'Severity', cell: ({ severity }) => <SeverityBadge severity={severity} /> },
];

function Reason({ text }: { text: string }) {
  return <span class="sub">Not compared: {useWording()(text)}</span>;
}

export function Baseline() {
  const { baseline } = useViewer().site.data;
  if (!baseline) return null;
  const { fixed, notCompared } = baseline;
  const lists = Object.entries({ Fixed: fixed, 'Not compared': notCompared });
  return (
    <section class="card padded baseline">
      <div class="meta">
        <h2>Since the baseline</h2>
        <Badge tone={baseline.new > 0 ? 'error' : 'plain'}>{count(baseline.new)} new</Badge>
        <Badge>{count(baseline.known)} known</Badge>
        <Badge tone={fixed.length > 0 ? 'ok' : 'plain'}>{count(fixed.length)} fixed</Badge>
        <Badge tone={notCompared.length > 0 ? 'warning' : 'plain'}>{count(notCompared.length)} not compared</Badge>
      </div>
      {lists
        .filter(([, rows]) => rows.length > 0)
        .map(([label, rows]) => (
          <details key={label}>
            <summary>{label}</summary>
            <Table label={label} rows={rows} columns={COLUMNS} empty="" />
          </details>
        ))}
    </section>
  );
}
