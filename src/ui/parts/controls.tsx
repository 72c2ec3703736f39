import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { count } from '../text.js';

interface ChoicesProps<Value> {
  label: string;
  /** A choice with a total of 0 is not offered. */
  choices: { value: Value; label: string; total?: number }[];
  value: Value;
  onChange(value: NoInfer<Value>): void;
}

export function Choices<Value extends string>({ label, choices, value, onChange }: ChoicesProps<Value>) {
  return (
    <fieldset class="choices" aria-label={label}>
      {choices
        .filter((choice) => choice.total !== 0 || choice.value === value)
        .map((choice) => (
          <button
            key={choice.value}
            type="button"
            aria-pressed={choice.value === value}
            onClick={() => onChange(choice.value)}
          >
            {choice.label} {choice.total !== undefined && <span class="count">{count(choice.total)}</span>}
          </button>
        ))}
    </fieldset>
  );
}

export function Search({ label, value, onChange }: { label: string; value: string; onChange(value: string): void }) {
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      value={value}
      onInput={(event) => onChange(event.currentTarget.value)}
    />
  );
}

/** Whether a text holds every word of the query, in any case. */
export function matcher(query: string): (text: string) => boolean {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  return (text) => words.every((word) => text.toLowerCase().includes(word));
}

interface BatchesProps<Item> {
  items: Item[];
  size: number;
  class: string;
  children(item: Item, index: number): ComponentChildren;
}

/** Draws a long list a batch at a time. */
export function Batches<Item>({ items, size, class: className, children }: BatchesProps<Item>) {
  const [limit, setLimit] = useState(size);
  return (
    <>
      <div class={className}>{items.slice(0, limit).map(children)}</div>
      {items.length > limit && (
        <button type="button" class="button wide" onClick={() => setLimit(limit + size)}>
          Show more ({count(items.length - limit)} left)
        </button>
      )}
    </>
  );
}

export function Empty({ children }: { children: ComponentChildren }) {
  return <p class="empty">{children}</p>;
}
