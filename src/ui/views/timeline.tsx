import { hasFailed } from '../../model/data-request.js';
import type { TimelineEvent } from '../../model/viewer-data.js';
import { inPlainWords } from '../evidence-words.js';
import { Badge } from '../parts/badges.js';
import { type Column, Table } from '../parts/table.js';
import { Url } from '../parts/urls.js';
import { count } from '../text.js';

const KINDS = { request: 'Request', console: 'Console', exception: 'Exception' } as const;

const COLUMNS: Column<TimelineEvent>[] = [
  { label: 'Time', style: 'number', cell: ({ atMs }) => (atMs === undefined ? '–' : `${count(atMs)} ms`) },
  { label: 'Kind', cell: (event) => <Badge tone={isFault(event) ? 'error' : 'plain'}>{KINDS[event.kind]}</Badge> },
  { label: 'What happened', style: 'wide', cell: (event) => <Happening event={event} /> },
];

export function Timeline({ events }: { events: TimelineEvent[] }) {
  return (
    <section class="timeline">
      <h2>Timeline</h2>
      {events.some(({ atMs }) => atMs === undefined) && (
        <p class="note">This crawl did not record when each of these happened, so those without a time come last.</p>
      )}
      <Table label="Timeline" rows={events} columns={COLUMNS} empty="" />
    </section>
  );
}

function Happening({ event }: { event: TimelineEvent }) {
  const place = event.place && <span class="sub">at {event.place}</span>;
  if (event.kind !== 'request') {
    return (
      <>
        {event.text}
        {place}
      </>
    );
  }
  const { method, url, operation, status, outcome, detail, requestId, body } = event;
  const result = [status, inPlainWords('outcome', outcome).shown, detail, requestId && `request ID ${requestId}`];
  return (
    <>
      <code>{method}</code> <Url url={url} /> {operation}
      <span class="sub">{result.filter(Boolean).join(' · ')}</span>
      {place}
      {body && <pre>{body}</pre>}
    </>
  );
}

function isFault(event: TimelineEvent): boolean {
  return event.kind !== 'request' || hasFailed(event) || event.outcome === 'pending';
}
