import { useState } from 'preact/hooks';
import {
  byEndpoint,
  DRILL_OUTCOMES,
  type DrillOutcome,
  type DrillReport,
  type DrillResult,
  OUTCOME_MEANINGS,
} from '../../model/drill.js';
import { plural } from '../../text/plural.js';
import { Batches, Choices, Empty, matcher, Search } from '../parts/controls.js';
import { Icon } from '../parts/icon.js';
import { ThemeSwitch } from '../parts/theme-switch.js';
import { count, duration, labelOf, originOf, shortUrl } from '../text.js';
import { EndpointCard, TONES } from './endpoint.js';
import { CellDialog, Matrix } from './matrix.js';

const OPEN_ENDPOINTS = 2;
const ENDPOINTS_PER_BATCH = 30;
const UNTESTED_PER_BATCH = 20;

export function Drill({ report }: { report: DrillReport }) {
  const origin = originOf(report.startUrls[0] ?? '');
  return (
    <>
      <header class="top drill-top">
        <div class="top-row">
          <p class="brand">
            <Icon name="logo" />
            <b>rendercrawl drill</b>
            <span>{origin.replace(/^\w+:\/\//, '')}</span>
          </p>
          <a class="button" href="./crawl/index.html">
            The crawl's report
          </a>
          <ThemeSwitch />
        </div>
      </header>
      <main>
        <Summary report={report} />
        {report.notices.map((text) => (
          <p key={text} class="note">
            {text}
          </p>
        ))}
        {report.results.length > 0 && <Endpoints report={report} origin={origin} />}
        {report.untested.length > 0 && (
          <section>
            <h2>Not tried</h2>
            <Batches items={report.untested} size={UNTESTED_PER_BATCH} class="card padded stack">
              {({ endpoint, page, fault, reason }) => (
                <p key={`${endpoint} ${page} ${fault}`}>
                  <code>{endpoint}</code> on <code>{shortUrl(page, origin)}</code> ({fault}): {reason}
                </p>
              )}
            </Batches>
          </section>
        )}
      </main>
    </>
  );
}

function Summary({ report }: { report: DrillReport }) {
  const { results, summary, faults, complete, stopReason, inconclusive } = report;
  const endpoints = byEndpoint(report);
  const harmful = endpoints.filter(({ pagesDown }) => pagesDown > 0).length;
  const isSure = complete && !inconclusive;
  const tone = summary.blank + summary.stuck + summary.silent > 0 ? 'error' : harmful > 0 || !isSure ? 'warning' : 'ok';
  const started = new Date(report.startedAt).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
  return (
    <section class={`card verdict ${tone}`}>
      <div class="verdict-head">
        <span class="seal">
          <Icon name={tone} />
        </span>
        <div>
          <h1>
            {results.length === 0
              ? 'No endpoint was drilled'
              : `${count(harmful)} of ${plural(endpoints.length, 'endpoint')} would take a page down`}
          </h1>
          <p class="muted">
            Drilled on {started}, in {duration(report.durationMs)}. {faults.length > 1 ? 'Faults' : 'Fault'}:{' '}
            {faults.join(', ')}.{' '}
            {!complete && (
              <b>Incomplete: {stopReason === 'interrupted' ? 'it was interrupted' : `it reached --${stopReason}`}.</b>
            )}
          </p>
          {inconclusive && (
            <p>
              <b>Inconclusive:</b> {inconclusive}
            </p>
          )}
        </div>
      </div>
      <dl class="figures outcomes">
        {DRILL_OUTCOMES.map((outcome) => (
          <div key={outcome} class={summary[outcome] > 0 ? TONES[outcome] : undefined}>
            <dt>{labelOf(outcome)}</dt>
            <dd>
              {count(summary[outcome])} <span class="sub">{OUTCOME_MEANINGS[outcome]}</span>
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

function Endpoints({ report, origin }: { report: DrillReport; origin: string }) {
  const { results, summary } = report;
  const [filter, setFilter] = useState<DrillOutcome | 'all'>('all');
  const [query, setQuery] = useState('');
  const [cell, setCell] = useState<DrillResult[]>();
  const matches = matcher(query);
  const shown = byEndpoint(report)
    .map((group) => ({
      ...group,
      results: group.results.filter(
        ({ outcome, endpoint, page }) => (filter === 'all' || outcome === filter) && matches(`${endpoint} ${page}`),
      ),
    }))
    .filter((group) => group.results.length > 0);
  const choices = [
    { value: 'all' as const, label: 'All', total: results.length },
    ...DRILL_OUTCOMES.map((value) => ({ value, label: labelOf(value), total: summary[value] })),
  ];
  return (
    <section>
      <div class="toolbar">
        <h2>Endpoints, worst first</h2>
        <Choices label="Outcome" choices={choices} value={filter} onChange={setFilter} />
        <Search label="Search endpoints and pages" value={query} onChange={setQuery} />
      </div>
      {shown.length > 0 && <Matrix endpoints={shown} origin={origin} onOpen={setCell} />}
      {cell && <CellDialog results={cell} origin={origin} onClose={() => setCell(undefined)} />}
      {shown.length === 0 && <Empty>Nothing matches.</Empty>}
      <Batches items={shown} size={ENDPOINTS_PER_BATCH} class="stack">
        {(group, index) => (
          <EndpointCard key={group.endpoint} group={group} origin={origin} startsOpen={index < OPEN_ENDPOINTS} />
        )}
      </Batches>
    </section>
  );
}
