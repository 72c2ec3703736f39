import { useState } from 'preact/hooks';
import { describeControls } from '../../model/control-counts.js';
import { SKIP_REASONS, type SkipReason } from '../../model/target.js';
import type { ViewerPage } from '../../model/viewer-data.js';
import { explainSkip } from '../../report/helpers/skip-advice.js';
import { asSentence } from '../../text/sentence.js';
import { useViewer, useWording } from '../context.js';
import { Choices, matcher, Search } from '../parts/controls.js';
import { Table } from '../parts/table.js';
import { Url } from '../parts/urls.js';
import { Writes } from './writes.js';

export function Coverage() {
  const { site } = useViewer();
  const say = useWording();
  const whyUnverified = (page: ViewerPage) =>
    site.findingsAt(page)[0]?.message ?? asSentence(say(page.unseen ?? 'the crawl did not follow it to its end'));
  return (
    <>
      <h1>Not checked</h1>
      <p class="lead">The verdict says nothing about these URLs.</p>
      <section>
        <h2>Unverified</h2>
        <Table
          label="Unverified URLs"
          rows={site.unverified}
          empty="Every requested URL gave a clear answer."
          columns={[
            { label: 'URL', style: 'wide', value: ({ url }) => url, cell: ({ url }) => <Url url={url} /> },
            { label: 'Why', style: 'wide', value: whyUnverified },
            { label: 'Status', style: 'number', value: ({ status }) => status ?? '–' },
          ]}
        />
      </section>
      <SkippedUrls />
      {site.data.summary.controls && (
        <section>
          <h2>Controls</h2>
          {describeControls(site.data.summary.controls).map((line) => (
            <p key={line}>{line}.</p>
          ))}
        </section>
      )}
      <Writes />
    </>
  );
}

function SkippedUrls() {
  const { skipped } = useViewer().site.data;
  const say = useWording();
  const [reason, setReason] = useState<SkipReason | 'all'>('all');
  const [query, setQuery] = useState('');
  const having = (wanted: typeof reason) => skipped.filter((entry) => wanted === 'all' || entry.reason === wanted);
  const matches = matcher(query);
  const rows = having(reason).filter(({ url }) => matches(url));
  const choices = (['all', ...Object.keys(SKIP_REASONS)] as (typeof reason)[]).map((value) => ({
    value,
    label: value === 'all' ? 'All' : value,
    total: having(value).length,
  }));
  return (
    <section>
      <div class="toolbar">
        <h2>Skipped</h2>
        {skipped.length > 0 && <Choices label="Reason" choices={choices} value={reason} onChange={setReason} />}
        {skipped.length > 0 && <Search label="Search skipped URLs" value={query} onChange={setQuery} />}
      </div>
      <Table
        label="Skipped URLs"
        rows={rows}
        empty={skipped.length > 0 ? 'No URL matches.' : 'Nothing was skipped.'}
        columns={[
          { label: 'URL', style: 'wide', value: ({ url }) => url, cell: ({ url }) => <Url url={url} /> },
          {
            label: 'Why',
            style: 'wide',
            value: ({ reason, detail }) => say(explainSkip(reason, detail)),
          },
        ]}
      />
    </section>
  );
}
