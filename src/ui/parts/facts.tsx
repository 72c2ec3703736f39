import type { ComponentChildren } from 'preact';
import { useWording } from '../context.js';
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
  const say = useWording();
  if (typeof value === 'string' && isWebUrl(value)) return <Url url={value} />;
  if (typeof value === 'boolean') return <>{value ? 'yes' : 'no'}</>;
  if (typeof value !== 'object' || value === null) return <>{String(value)}</>;
  if (Array.isArray(value)) {
    const items = [...new Map(value.map((item) => [JSON.stringify(item), item]))];
    return (
      <ul class="evidence-list">
        {items.slice(0, MAX_ITEMS).map(([key, item]) => (
          <li key={key}>
            <Evidence value={item} />
          </li>
        ))}
        {items.length > MAX_ITEMS && <li class="muted">and {items.length - MAX_ITEMS} more</li>}
      </ul>
    );
  }
  return (
    <dl class="evidence">
      {filledEntries(value).map(([key, item]) => {
        const { label, shown } = inPlainWords(key, item);
        return (
          <Fact key={key} label={label}>
            {key === 'body' ? (
              <pre>{String(shown)}</pre>
            ) : (
              <Evidence value={shown === item ? shown : say(String(shown))} />
            )}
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
