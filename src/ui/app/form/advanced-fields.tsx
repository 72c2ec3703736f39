import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { Field } from './fields.js';
import { type Form, fieldBinder } from './use-form.js';

export function SignInFields({ form: { signIn, problems, changeSignIn, lacksSignIn } }: { form: Form }) {
  const bound = fieldBinder(signIn, problems, changeSignIn);
  const names = ['header', 'basicAuth', 'session'] as const;
  return (
    <Section
      title="Sign in"
      isInUse={lacksSignIn || names.some((name) => signIn[name])}
      hasProblem={names.some((name) => problems[name])}
    >
      <p class="sub">
        Fill in what the site needs. It goes to the crawled site only, and is saved neither here nor on the server.
        Where a page prints it, it is masked, in screenshots too, unless it is drawn as a picture. Links that could log
        out or change data are skipped. An account that can only read is safest.
      </p>
      <div class="pair">
        <Field
          label="Headers"
          kind="lines"
          placeholder={'Cookie: session=…\nAuthorization: Bearer …'}
          hint="One per line. Your browser's Network panel shows the Cookie header of a signed-in page."
          {...bound('header')}
        />
        <Field
          label="Saved browser session"
          kind="lines"
          placeholder={'{"cookies": […], "origins": […]}'}
          hint='For apps that store a token. Run "npx playwright open --save-storage=state.json URL", sign in, and paste that file.'
          {...bound('session')}
        />
        <Field
          label="Basic authentication"
          kind="secret"
          placeholder="user:password"
          hint="For sites where the browser itself asks for a password."
          {...bound('basicAuth')}
        />
      </div>
    </Section>
  );
}

export function MoreFields({ form: { draft, problems, change } }: { form: Form }) {
  const names = ['device', 'rateLimit', 'ignore', 'block', 'allow'] as const;
  const bound = fieldBinder(draft, problems, change);
  return (
    <Section
      title="Device, ignored findings and requests"
      isInUse={names.some((name) => draft[name])}
      hasProblem={names.some((name) => problems[name])}
    >
      <div class="pair">
        <Field
          label="Device"
          placeholder="Desktop"
          hint="A phone or tablet that Playwright knows, such as Pixel 7, iPhone 15 or iPad Mini."
          {...bound('device')}
        />
        <Field
          label="Pages per second"
          placeholder="No limit"
          hint="For a site that limits its visitors."
          {...bound('rateLimit')}
        />
        <Field
          label="Ignore findings"
          kind="lines"
          placeholder={'duplicate-content\nbroken-link /old'}
          hint="One per line: a rule, a path, both, or an entry copied from a report."
          {...bound('ignore')}
        />
        <Field
          label="Block requests"
          kind="lines"
          placeholder={'analytics\n/api/track'}
          hint='Paths or hosts that pages may not contact. "analytics" stands for known trackers.'
          {...bound('block')}
        />
        <Field
          label="Allow skipped links"
          kind="lines"
          placeholder="/reports/*/run"
          hint="Paths that look as if they change data, but are safe to open."
          {...bound('allow')}
        />
      </div>
    </Section>
  );
}

interface SectionProps {
  title: string;
  isInUse: boolean;
  hasProblem: boolean;
  children: ComponentChildren;
}

function Section({ title, isInUse, hasProblem, children }: SectionProps) {
  const [isOpen, setOpen] = useState(isInUse);
  return (
    <div>
      <details open={isOpen || hasProblem} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>{title}</summary>
        {children}
      </details>
    </div>
  );
}
