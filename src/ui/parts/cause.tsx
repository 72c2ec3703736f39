import { useState } from 'preact/hooks';
import { describeChange } from '../../model/content/signature.js';
import { someProjects } from '../../model/project.js';
import { traceCommand } from '../../model/source.js';
import type { ViewerFinding } from '../../model/viewer-data.js';
import { plural } from '../../text/plural.js';
import { asSentence } from '../../text/sentence.js';
import { useViewer } from '../context.js';
import { labelOf } from '../text.js';
import { BaselineBadge, ImpactBadge, ProjectBadges, SeverityBadge } from './badges.js';
import { Copyable, Source } from './code.js';
import { Decision } from './decision.js';
import { Evidence, Fact, filledEntries } from './facts.js';
import { FindingShots } from './screenshot.js';
import { UrlList } from './urls.js';

interface CauseProps {
  /** Worst first. They share one cause. */
  findings: ViewerFinding[];
  /** Counts the findings that the report left out, too. */
  total?: number;
  startsOpen: boolean;
}

/** Of more findings than this, one stands for all. */
const MAX_MESSAGES = 3;

export function CauseCard({ findings, total = findings.length, startsOpen }: CauseProps) {
  const { site } = useViewer();
  const [isOpen, setOpen] = useState(startsOpen);
  const { cause, message, rule, severity, impact, url, pages, baseline } = findings[0] as ViewerFinding;
  const projects = [...new Set(findings.flatMap((finding) => finding.projects ?? []))];
  const isNew = findings.some((finding) => finding.baseline === 'new');
  return (
    <details class={`card cause ${severity}`} open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <h3>{total > 1 ? asSentence(cause) : message}</h3>
        <span class="meta">
          <SeverityBadge severity={severity} />
          <BaselineBadge state={isNew ? 'new' : baseline} />
          <ProjectBadges names={someProjects(projects, site.data.projects)} />
          <ImpactBadge impact={impact} />
          <code>{rule}</code>
          <span class="where">
            {total > 1 ? plural(total, 'finding') : pages ? plural(pages.length, 'page') : site.nameOf(url)}
          </span>
        </span>
      </summary>
      {isOpen && <CauseBody findings={findings} total={total} />}
    </details>
  );
}

function CauseBody({ findings, total }: { findings: ViewerFinding[]; total: number }) {
  const { webUi } = useViewer();
  const first = findings[0] as ViewerFinding;
  const example = findings.find(({ screenshot, referrerScreenshot }) => screenshot ?? referrerScreenshot) ?? first;
  const located = example.source ? example : (findings.find(({ source }) => source) ?? example);
  const serverOutput = [example, ...findings].find((finding) => finding.serverOutput)?.serverOutput;
  const trace = findings.find((finding) => finding.trace)?.trace;
  const messages = new Set((total > MAX_MESSAGES ? [example] : findings).map(({ message }) => message));
  const urls = [...new Set(findings.flatMap(({ url, pages }) => pages ?? url))];
  const referrers = [...new Set(findings.flatMap((finding) => finding.referrers))];
  const hasMoreReferrers = findings.some((finding) => finding.referrerCount > finding.referrers.length);
  const isByCause = total > MAX_MESSAGES || total > findings.length;
  return (
    <div class="cause-body">
      <dl class="facts">
        {total > 1 && (
          <Fact label={total > MAX_MESSAGES ? 'For example' : 'Findings'}>
            {[...messages].map((message) => (
              <p key={message}>{message}</p>
            ))}
          </Fact>
        )}
        {example.steps && (
          <Fact label="Steps">
            <ol class="numbered">
              {example.steps.map((step) => (
                <li key={step}>{step}</li>
              ))}
            </ol>
          </Fact>
        )}
        <Decision finding={example} />
        {located.source && (
          <Fact label="Source">
            <Source place={located.source} />
          </Fact>
        )}
        {filledEntries(example.evidence).length > 0 && (
          <Fact label="Evidence">
            <Evidence value={example.evidence} />
          </Fact>
        )}
        {example.changedAnswer && <Fact label="Since the baseline">{describeChange(example.changedAnswer)}</Fact>}
        {example.notCompared && <Fact label="Not compared">{asSentence(example.notCompared)}</Fact>}
        {serverOutput && (
          <Fact label="The server printed">
            <pre>{serverOutput}</pre>
          </Fact>
        )}
        {located.stack && (
          <Fact label="Stack">
            <pre>{located.stack.join('\n')}</pre>
          </Fact>
        )}
        {example.reproduction && (
          <Fact label="As a test">
            <Copyable text={example.reproduction} what="the test" />
          </Fact>
        )}
        <Fact label="Affects">
          <UrlList urls={urls} total={urls.length + total - findings.length} />
        </Fact>
        {referrers.length > 0 && (
          <Fact label={first.rule === 'broken-endpoint' ? 'Called from' : 'Linked from'}>
            <UrlList urls={referrers} total={hasMoreReferrers ? Number.POSITIVE_INFINITY : undefined} />
          </Fact>
        )}
        {first.impactReasons.length > 0 && <Fact label="Impact">{reasonsOf(first)}</Fact>}
        {trace && (
          <Fact label="Trace">
            <Copyable text={traceCommand(trace)} what="the command" />
            <p class="muted">Run it in the report's folder. The trace holds the crawl's cookies and headers.</p>
          </Fact>
        )}
        <Fact label="To ignore">
          {(isByCause ? [{ cause: first.cause }] : findings.map(({ ignore }) => ignore)).map(asLine).map((entry) => (
            <Copyable key={entry} text={entry} what="the ignore entry" />
          ))}
          <p class="muted">
            Add {total > 1 && !isByCause ? 'these' : 'this'} to{' '}
            {webUi ? (
              '"Ignore findings" in the form, which "Reuse these settings" opens.'
            ) : (
              <>
                the <code>ignore</code> list in rendercrawl.config.json or .yaml.
              </>
            )}
            {isByCause &&
              " It also silences later findings with this cause. Each page's detail has an entry for that page alone."}
          </p>
        </Fact>
      </dl>
      <FindingShots finding={example} />
    </div>
  );
}

/** JSON, which YAML and JavaScript read too. */
function asLine(entry: unknown): string {
  return JSON.stringify(entry, undefined, ' ').replace(/\n */g, ' ');
}

export function reasonsOf({ impactReasons }: ViewerFinding): string {
  return labelOf(impactReasons.join('; '));
}
