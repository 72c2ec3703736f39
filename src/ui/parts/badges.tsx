import type { ComponentChildren } from 'preact';
import type { Impact, Severity } from '../../model/report.js';
import type { ViewerPage } from '../../model/viewer-data.js';
import { labelOf, RESULTS, type Result, resultOf } from '../text.js';

export type Tone = Severity | 'ok' | 'plain';

const TONES: Record<Result, Tone> = {
  broken: 'error',
  soft_failure: 'error',
  redirect_issue: 'warning',
  unverified: 'plain',
  ignored: 'plain',
  status_only: 'plain',
  valid: 'ok',
};

export function Badge({ tone = 'plain', children }: { tone?: Tone; children: ComponentChildren }) {
  return <span class={`badge ${tone}`}>{children}</span>;
}

export function SeverityBadge({ severity }: { severity: Severity }) {
  return <Badge tone={severity}>{labelOf(severity)}</Badge>;
}

export function ResultBadge({ page }: { page: ViewerPage }) {
  return <Badge tone={TONES[resultOf(page)]}>{RESULTS[resultOf(page)]}</Badge>;
}

export function ImpactBadge({ impact }: { impact: Impact }) {
  return <span class={`impact ${impact}`}>{labelOf(impact)} impact</span>;
}

export function ProjectBadges({ names = [] }: { names?: string[] }) {
  return (
    <>
      {names.map((name) => (
        <Badge key={name}>{name}</Badge>
      ))}
    </>
  );
}

export function BaselineBadge({ state }: { state?: 'new' | 'known' }) {
  return state ? <Badge tone={state === 'new' ? 'info' : 'plain'}>{labelOf(state)}</Badge> : null;
}
