import { useEffect, useRef } from 'preact/hooks';
import type { DrillOutcome, DrillResult, EndpointResults } from '../../model/drill.js';
import { shortUrl } from '../text.js';
import { Result, TONES } from './endpoint.js';

/** A larger table is slow to draw and gives no overview. The list under it has every result. */
const MAX = { endpoints: 40, pages: 60 };
const SIGNS: Record<DrillOutcome, string> = { blank: 'B', stuck: '…', silent: 'S', explained: 'E', unaffected: '✓' };

interface Props {
  endpoints: EndpointResults[];
  origin: string;
  onOpen(results: DrillResult[]): void;
}

/** Endpoints by pages. A cell shows the worst outcome among the faults. */
export function Matrix({ endpoints, origin, onOpen }: Props) {
  const rows = endpoints.slice(0, MAX.endpoints);
  const allPages = [...new Set(rows.flatMap(({ results }) => results.map(({ page }) => page)))];
  const pages = allPages.slice(0, MAX.pages);
  const isCut = endpoints.length > rows.length || allPages.length > pages.length;
  return (
    <div class="card matrix">
      <table aria-label="Endpoints by pages">
        <thead>
          <tr>
            <td class="sub">
              {Object.entries(SIGNS).map(([outcome, sign]) => (
                <p key={outcome}>
                  <b class={`sign ${TONES[outcome as DrillOutcome]}`}>{sign}</b> {outcome}
                </p>
              ))}
            </td>
            {pages.map((page) => (
              <th key={page} scope="col" title={page}>
                <code>{shortUrl(page, origin)}</code>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ endpoint, results }) => (
            <tr key={endpoint}>
              <th scope="row" title={endpoint}>
                <code>{endpoint}</code>
              </th>
              {pages.map((page) => {
                const here = results.filter((result) => result.page === page);
                const outcome = here[0]?.outcome;
                const label = `${endpoint} on ${shortUrl(page, origin)}: ${outcome}`;
                return (
                  <td key={page}>
                    {outcome && (
                      <button
                        type="button"
                        class={`sign ${TONES[outcome]}`}
                        aria-label={label}
                        title={label}
                        onClick={() => onOpen(here)}
                      >
                        {SIGNS[outcome]}
                      </button>
                    )}
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
      {isCut && <p class="sub">The table shows the worst. The list below has the rest.</p>}
    </div>
  );
}

export function CellDialog({ results, origin, onClose }: { results: DrillResult[]; origin: string; onClose(): void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  const endpoint = results[0]?.endpoint;
  return (
    <dialog ref={dialog} class="cell" aria-label={endpoint} closedby="any" onClose={onClose}>
      <div class="dialog-bar">
        <b class="endpoint">{endpoint}</b>
        <button type="button" class="button" onClick={() => dialog.current?.close()}>
          Close
        </button>
      </div>
      <div class="trials stack">
        {results.map((result) => (
          <Result key={result.fault} result={result} origin={origin} />
        ))}
      </div>
    </dialog>
  );
}
