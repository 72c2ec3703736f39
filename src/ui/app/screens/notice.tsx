import type { ComponentChildren } from 'preact';
import { Icon } from '../../parts/icon.js';
import { Shell } from '../shell.js';

export function Notice({ title, text, children }: { title: string; text: string; children: ComponentChildren }) {
  return (
    <Shell title={title}>
      <section class="card glass notice warning">
        <span class="seal">
          <Icon name="warning" />
        </span>
        <h1>{title}</h1>
        <p role="alert">{text}</p>
        <div class="actions">{children}</div>
      </section>
    </Shell>
  );
}

export function Waiting({ text }: { text: string }) {
  return (
    <Shell title={text}>
      <h1 class="waiting-text">{text}…</h1>
    </Shell>
  );
}
