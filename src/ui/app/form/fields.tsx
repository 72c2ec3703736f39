import type { ComponentChildren } from 'preact';
import { useId } from 'preact/hooks';

interface FieldProps {
  label: string;
  value: string;
  onChange(value: string): void;
  hint?: string;
  problem?: string;
  placeholder?: string;
  kind?: 'text' | 'url' | 'numeric' | 'lines' | 'password' | 'secret';
  /** Its label is for screen readers only. */
  isBare?: boolean;
  /** A button to show beside it. */
  children?: ComponentChildren;
}

export function Field({ label, hint, problem, kind = 'text', isBare, children, onChange, ...rest }: FieldProps) {
  const id = useId();
  const note = problem ?? hint;
  const control = {
    ...rest,
    id,
    spellcheck: false,
    autocapitalize: 'off',
    'aria-invalid': Boolean(problem),
    'aria-describedby': note && `${id}-note`,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) => onChange(currentTarget.value),
  } as const;
  return (
    <div class={`field field-${kind}`}>
      <label for={id} class={isBare ? 'unseen' : undefined}>
        {label}
      </label>
      <div class="control">
        {kind === 'lines' && <textarea rows={3} autocomplete="off" {...control} />}
        {kind === 'password' && <input type="password" autocomplete="current-password" {...control} />}
        {kind === 'secret' && <input type="password" autocomplete="new-password" {...control} />}
        {kind !== 'lines' && kind !== 'password' && kind !== 'secret' && (
          <input type="text" inputmode={kind} {...control} />
        )}
        {children}
      </div>
      {note && (
        <p id={`${id}-note`} class={problem ? 'problem error' : 'sub'} role={problem ? 'alert' : undefined}>
          {note}
        </p>
      )}
    </div>
  );
}

interface SwitchProps {
  label: string;
  hint: string;
  value: boolean;
  onChange(value: boolean): void;
}

export function Switch({ label, hint, value, onChange }: SwitchProps) {
  return (
    <label class="switch">
      <input
        type="checkbox"
        role="switch"
        checked={value}
        aria-checked={value}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      <span>
        <b>{label}</b> <span class="sub">{hint}</span>
      </span>
    </label>
  );
}

export function Alert({ children }: { children?: string }) {
  if (!children) return null;
  return (
    <p class="alert error" role="alert">
      {children}
    </p>
  );
}
