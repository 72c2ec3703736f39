import type { ComponentChildren } from 'preact';
import { inPlainWords } from '../evidence-words.js';
import { isWebUrl } from '../text.js';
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
      {filledEntries(value).map(([key, item]) => {
        const { label, shown } = inPlainWords(key, item);
        return (
          <Fact key={key} label={label}>
            {key === 'body' ? <pre>{String(shown)}</pre> : <Evidence value={shown} />}
          </Fact>
        );
      })}
    </dl>
  );
}

/** A stack is left out: the finding shows it with its source maps applied. */
export function filledEntries(value: object): [string, unknown][] {
  return Object.entries(value).filter(
    ([key, item]) => key !== 'stack' && item !== null && item !== undefined && item.length !== 0,
  );
}
