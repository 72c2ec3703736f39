import type { ComponentChildren } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { count } from '../text.js';
import { Empty } from './controls.js';

export interface Column<Row> {
  label: string;
  /** What it sorts by, and shows unless there is a `cell`. */
  value?(row: Row): string | number;
  cell?(row: Row): ComponentChildren;
  /** A `wide` column takes the spare width, and a line of its own on a phone. */
  style?: 'wide' | 'number';
}

interface TableProps<Row> {
  label: string;
  rows: Row[];
  columns: Column<Row>[];
  empty: string;
}

interface Order {
  column: number;
  direction: 'ascending' | 'descending';
}

const ROWS_PER_PAGE = 50;
const COLLATOR = new Intl.Collator('en', { numeric: true });

/** Sorts all rows but draws one page of them, so its cost does not grow with the site. */
export function Table<Row>({ label, rows, columns, empty }: TableProps<Row>) {
  const [order, setOrder] = useState<Order>();
  const [place, setPlace] = useState({ of: rows, start: 0 });

  const sorted = useMemo(() => {
    const value = order && columns[order.column]?.value;
    return value ? sortBy(rows, value, order.direction) : rows;
  }, [rows, columns, order]);
  const start = place.of === rows ? place.start : 0;
  const moveTo = (row: number) => setPlace({ of: rows, start: row });
  const sortOn = (column: number) => {
    const isReversal = order?.column === column && order.direction === 'ascending';
    setOrder({ column, direction: isReversal ? 'descending' : 'ascending' });
    moveTo(0);
  };
  if (rows.length === 0) return <Empty>{empty}</Empty>;
  return (
    <div class="card table">
      <table aria-label={label}>
        <thead>
          <tr>
            {columns.map((column, index) => (
              <th
                key={column.label}
                scope="col"
                class={column.style}
                aria-sort={order?.column === index ? order.direction : undefined}
              >
                {column.value ? (
                  <button type="button" onClick={() => sortOn(index)}>
                    {column.label}
                  </button>
                ) : (
                  column.label
                )}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {sorted.slice(start, start + ROWS_PER_PAGE).map((row, index) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: a row is any value, and has no id
            <tr key={start + index}>
              {columns.map(({ label, style, cell, value }) => (
                <td key={label} class={style} data-label={cell || style === 'wide' ? undefined : label}>
                  {(cell ?? value)?.(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > ROWS_PER_PAGE && <Pager start={start} total={rows.length} moveTo={moveTo} />}
    </div>
  );
}

function Pager({ start, total, moveTo }: { start: number; total: number; moveTo(row: number): void }) {
  const end = Math.min(start + ROWS_PER_PAGE, total);
  return (
    <div class="pager">
      <span aria-live="polite">
        {count(start + 1)}–{count(end)} of {count(total)}
      </span>
      <button type="button" class="button" disabled={start === 0} onClick={() => moveTo(start - ROWS_PER_PAGE)}>
        Previous
      </button>
      <button type="button" class="button" disabled={end === total} onClick={() => moveTo(end)}>
        Next
      </button>
    </div>
  );
}

function sortBy<Row>(rows: Row[], value: (row: Row) => string | number, direction: Order['direction']): Row[] {
  const sign = direction === 'ascending' ? 1 : -1;
  const compare = (a: string | number, b: string | number) =>
    typeof a === 'number' && typeof b === 'number' ? a - b : COLLATOR.compare(String(a), String(b));
  return rows
    .map((row) => ({ row, key: value(row) }))
    .sort((a, b) => sign * compare(a.key, b.key))
    .map(({ row }) => row);
}
