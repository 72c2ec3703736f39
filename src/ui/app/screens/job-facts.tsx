import type { Job } from '../../../server/api.js';
import { plural } from '../../../text/plural.js';
import { Badge } from '../../parts/badges.js';
import { count, labelOf } from '../../text.js';

export function siteOf({ url }: Job): string {
  return url.replace(/^https?:\/\/|\/$/g, '');
}

export function whenOf(time: string): string {
  return new Date(time).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'medium' });
}

export function JobBadges({ job: { status, summary, cutOff, stopReason } }: { job: Job }) {
  const cut = cutOff && <Badge>{cutOff === 'cancelled' ? 'Cancelled' : 'Interrupted'}</Badge>;
  if (!summary || status !== 'completed')
    return cut ?? <Badge tone={status === 'failed' ? 'error' : 'info'}>{labelOf(status)}</Badge>;
  const { errors, warnings, inconclusive, ignored } = summary;
  return (
    <>
      {errors > 0 && <Badge tone="error">{plural(errors, 'error')}</Badge>}
      {warnings > 0 && <Badge tone="warning">{plural(warnings, 'warning')}</Badge>}
      {inconclusive && <Badge tone="warning">Inconclusive</Badge>}
      {errors + warnings + ignored === 0 && !inconclusive && (
        <Badge tone={stopReason ? 'plain' : 'ok'}>No problems</Badge>
      )}
      {ignored > 0 && <Badge>{count(ignored)} ignored</Badge>}
      {cut ?? (stopReason && <Badge>Incomplete</Badge>)}
    </>
  );
}
