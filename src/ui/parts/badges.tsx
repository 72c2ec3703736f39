import type { ComponentChildren } from 'preact';
import type { Classification, Impact, Severity } from '../../model/report.js';
import { CLASSIFICATIONS, labelOf } from '../text.js';

export type Tone = Severity | 'ok' | 'plain';

const TONES: Record<Classification, Tone> = {
  broken: 'error',
  soft_failure: 'error',
  redirect_issue: 'warning',
  unverified: 'plain',
  valid: 'ok',
};

export function Badge({ tone = 'plain', children }: { tone?: Tone; children: ComponentChildren }) {
  return <span class={`badge ${tone}`}>{children}</span>;
}

export function SeverityBadge({ severity }: { severity: Severity }) {
  return <Badge tone={severity}>{labelOf(severity)}</Badge>;
}

export function ResultBadge({ classification }: { classification: Classification }) {
  return <Badge tone={TONES[classification]}>{CLASSIFICATIONS[classification]}</Badge>;
}

export function ImpactBadge({ impact }: { impact: Impact }) {
  return <span class={`impact ${impact}`}>{labelOf(impact)} impact</span>;
}

export function BaselineBadge({ state }: { state?: 'new' | 'known' }) {
  return state ? <Badge tone={state === 'new' ? 'info' : 'plain'}>{labelOf(state)}</Badge> : null;
}
