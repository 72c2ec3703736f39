import type { ComponentChildren } from 'preact';
import { isWebUrl, labelOf } from '../text.js';
import { Url } from './urls.js';

const MAX_ITEMS = 20;

export function Fact({ label, children }: { label: string; children: ComponentChildren }) {
  return (
    <div class="fact">
      <dt>{label}</dt>
      <dd>{children}</dd>
    </div>
  );
}

/** Each rule has its own shape of evidence, so this shows any JSON. */
export function Evidence({ value }: { value: unknown }) {
  if (typeof value === 'string' && isWebUrl(value)) return <Url url={value} />;
  if (typeof value === 'boolean') return <>{value ? 'yes' : 'no'}</>;
  if (typeof value !== 'object' || value === null) return <>{String(value)}</>;
  if (Array.isArray(value)) {
    return (
      <ul class="evidence-list">
        {value.slice(0, MAX_ITEMS).map((item) => (
          <li key={JSON.stringify(item)}>
            <Evidence value={item} />
          </li>
        ))}
        {value.length > MAX_ITEMS && <li class="muted">and {value.length - MAX_ITEMS} more</li>}
      </ul>
    );
  }
  return (
    <dl class="evidence">
      {filledEntries(value).map(([key, item]) => (
        <Fact key={key} label={labelOf(key)}>
          <Evidence value={item} />
        </Fact>
      ))}
    </dl>
  );
}

export function filledEntries(value: object): [string, unknown][] {
  return Object.entries(value).filter(([, item]) => item !== null && item !== undefined && item.length !== 0);
}
