import { useMemo, useState } from 'preact/hooks';
import { projectInBrief } from '../../model/project.js';
import { isStatusOnly, type Severity } from '../../model/report.js';
import type { ViewerData, ViewerFinding } from '../../model/viewer-data.js';
import { plural } from '../../text/plural.js';
import { useViewer, useWording } from '../context.js';
import { CauseCard } from '../parts/cause.js';
import { Batches, Choices, Empty, matcher, Search } from '../parts/controls.js';
import { Icon } from '../parts/icon.js';
import { count, duration } from '../text.js';
import { Baseline } from './baseline.js';

type Filter = Severity | 'all' | 'new';

const OPEN_CAUSES = 3;
const CAUSES_PER_BATCH = 30;
const FILTERS: Record<Filter, string> = { all: 'All', new: 'New', error: 'Errors', warning: 'Warnings', info: 'Info' };

export function Overview() {
  const { data } = useViewer().site;
  const say = useWording();
  return (
    <>
      <Verdict data={data} />
      {[...data.notices, ...data.omissions].map((text) => (
        <p key={text} class="note">
          {say(text)}
        </p>
      ))}
      <Baseline />
      {data.causes.length > 0 && <Causes />}
    </>
  );
}

const STOPS: Record<string, string> = {
  interrupted: 'it was interrupted',
  'server-gone': 'the server stopped answering',
};

function Verdict({ data }: { data: ViewerData }) {
  const say = useWording();
  const unopened = data.pages.filter(isStatusOnly).length;
  const { summary, complete, stopReason } = data;
  const { tone, headline } = verdictOn(data, unopened);
  const started = new Date(summary.startedAt).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
  const figures: [label: string, value: number, tone?: Severity][] = [
    ['Errors', summary.errors, 'error'],
    ['Warnings', summary.warnings, 'warning'],
    ['Pages', summary.pages],
    ['Resources', summary.resources],
    ['External links', summary.external],
    summary.ignored > 0 ? ['Ignored', summary.ignored] : ['Skipped', summary.skipped],
  ];
  return (
    <section class={`card verdict ${tone}`}>
      <div class="verdict-head">
        <span class="seal">
          <Icon name={tone} />
        </span>
        <div>
          <h1>{headline}</h1>
          <p class="muted">
            {summary.rendered ? 'Rendered in a browser' : 'Read over HTTP, without a browser'} on {started}, in{' '}
            {duration(summary.durationMs)}.{' '}
            {unopened > 0 && `Of ${plural(unopened, 'page')}, only the status was checked. `}
            {!complete && <b>Incomplete: {STOPS[stopReason ?? ''] ?? say(`it reached --${stopReason}`)}.</b>}
          </p>
          {data.projects && <p class="muted">Projects: {data.projects.map(projectInBrief).join(', ')}.</p>}
          {summary.inconclusive && <p>{say(summary.inconclusive)}</p>}
        </div>
      </div>
      <dl class="figures">
        {figures.map(([label, value, colour]) => (
          <div key={label} class={value > 0 ? colour : undefined}>
            <dt>{label}</dt>
            <dd>{count(value)}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

function verdictOn(
  { summary, causes, complete, baseline }: ViewerData,
  unopened: number,
): {
  tone: 'error' | 'warning' | 'ok';
  headline: string;
} {
  const { errors, warnings, pages } = summary;
  if (summary.inconclusive && (errors === 0 || baseline?.new === 0)) {
    return { tone: 'warning', headline: 'Inconclusive: part of the site could not be judged' };
  }
  if (baseline?.new === 0 && errors > 0) {
    return { tone: 'warning', headline: `Nothing new, but ${plural(errors, 'known error')}` };
  }
  if (errors > 0) {
    const roots = causes.filter(({ severity }) => severity === 'error').length;
    const from = roots < errors ? `, from ${plural(roots, 'cause')}` : '';
    return { tone: 'error', headline: `${plural(errors, 'error')} to fix${from}` };
  }
  if (pages === 0) return { tone: 'warning', headline: 'No page was checked' };
  if (warnings > 0) return { tone: 'warning', headline: `No errors, but ${plural(warnings, 'warning')}` };
  if (!complete) return { tone: 'warning', headline: 'No errors in the part that was checked' };
  const where = `on ${plural(pages - unopened, 'page')}`;
  if (summary.ignored > 0)
    return { tone: 'ok', headline: `Nothing but ${plural(summary.ignored, 'ignored finding')} ${where}` };
  return { tone: 'ok', headline: `No problems found ${where}` };
}

function Causes() {
  const { site } = useViewer();
  const [filter, setFilter] = useState<Filter>('all');
  const [project, setProject] = useState('');
  const [query, setQuery] = useState('');
  const causes = useMemo(
    () =>
      site.data.causes
        .map((cause) => ({ ...cause, findings: site.findingsOf(cause) }))
        .filter(({ findings }) => findings.length > 0),
    [site],
  );
  const passing = causes.flatMap((cause) => {
    const findings = cause.findings.filter(
      (finding) => passes(finding, filter) && (!project || finding.projects?.includes(project)),
    );
    if (findings.length === cause.findings.length) return cause;
    return findings.length > 0 ? { ...cause, findings, findingCount: findings.length } : [];
  });
  const { summary, baseline } = site.data;
  // Findings, as in the figures above, though the list groups them by cause.
  const totals: Record<Filter, number> = {
    all: summary.errors + summary.warnings + summary.infos,
    new: baseline?.new ?? 0,
    error: summary.errors,
    warning: summary.warnings,
    info: summary.infos,
  };
  const matches = matcher(query);
  const shown = passing.filter(({ findings }) =>
    findings.some(({ rule, cause, message, url }) => matches(`${rule} ${cause} ${message} ${url}`)),
  );
  const choices = (Object.keys(FILTERS) as Filter[]).map((value) => ({
    value,
    label: FILTERS[value],
    total: totals[value],
  }));
  return (
    <section>
      <div class="toolbar">
        <h2>{causes[0]?.severity === 'info' ? 'Worth knowing' : 'What to fix first'}</h2>
        <Choices label="Causes to show" choices={choices} value={filter} onChange={setFilter} />
        {site.data.projects && (
          <select aria-label="Project" value={project} onChange={(event) => setProject(event.currentTarget.value)}>
            <option value="">Every project</option>
            {site.data.projects.map(({ name }) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        )}
        <Search label="Search findings" value={query} onChange={setQuery} />
      </div>
      {shown.length === 0 && <Empty>No finding matches.</Empty>}
      <Batches items={shown} size={CAUSES_PER_BATCH} class="stack">
        {({ findings, findingCount, severity }, index) => (
          <CauseCard
            key={findings[0]?.id}
            findings={findings}
            total={findingCount}
            startsOpen={index < OPEN_CAUSES && severity !== 'info'}
          />
        )}
      </Batches>
    </section>
  );
}

function passes({ severity, baseline }: ViewerFinding, filter: Filter): boolean {
  return filter === 'all' || filter === severity || filter === baseline;
}
