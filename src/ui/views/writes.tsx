import { useViewer, useWording } from '../context.js';
import { Table } from '../parts/table.js';
import { Url } from '../parts/urls.js';

export function Writes() {
  const { writes = [] } = useViewer().site.data;
  const say = useWording();
  if (writes.length === 0) return null;
  return (
    <section>
      <h2>Sent by the pages themselves</h2>
      <p>{say('These requests may change data. Pages make them for any visitor; --block stops them.')}</p>
      <Table
        label="Requests that may change data"
        rows={writes}
        empty=""
        columns={[
          {
            label: 'Request',
            style: 'wide',
            value: ({ method, endpoint, operation }) => `${method} ${endpoint}${operation ? ` (${operation})` : ''}`,
          },
          {
            label: 'First page',
            style: 'wide',
            value: ({ firstPage }) => firstPage,
            cell: ({ firstPage }) => <Url url={firstPage} />,
          },
          { label: 'Pages', style: 'number', value: ({ pages }) => pages },
        ]}
      />
    </section>
  );
}
