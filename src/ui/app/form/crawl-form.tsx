import { useLayoutEffect, useRef } from 'preact/hooks';
import { Choices } from '../../parts/controls.js';
import { MoreFields, SignInFields } from './advanced-fields.js';
import type { Draft } from './draft.js';
import { Alert, Field, Switch } from './fields.js';
import { PathLimits } from './path-limits.js';
import { type Form, fieldBinder } from './use-form.js';

const SWITCHES = [
  ['render', 'Open pages in a browser', 'Slower, but finds what breaks in a browser.'],
  ['click', 'Press buttons and tabs', 'Finds the routes and faults behind them, and changes no data.'],
  ['brokenLinkCheck', 'Check external links', 'Asks other sites whether the linked pages exist.'],
  ['includeQuery', 'Tell pages apart by query', '?page=2 is a page of its own.'],
  ['ignoreJobPages', 'Skip job pages', 'Those below /jobs, /careers and /vacancies.'],
  ['parameterAudit', 'Audit parameters', 'Tries common query parameters on sample pages.'],
  ['ignoreRobots', 'Ignore robots.txt', 'Only for a site that is yours.'],
  ['insecure', 'Accept any certificate', 'For a test server that signs its own.'],
] as const;

const SCOPES: { value: Draft['scope']; label: string }[] = [
  { value: 'path', label: 'Below this path' },
  { value: 'host', label: 'Whole site' },
  { value: 'domain', label: 'With subdomains' },
];

export function CrawlForm({ form }: { form: Form }) {
  const { draft, problems, refusals, change } = form;
  const element = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => {
    if (refusals > 0) element.current?.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus();
  }, [refusals]);
  const bound = <Name extends keyof Draft>(name: Name) => ({
    value: draft[name],
    onChange: (value: Draft[Name]) => change({ [name]: value }),
  });
  const text = fieldBinder(draft, problems, change);
  const onSubmit = (event: Event) => {
    event.preventDefault();
    form.submit();
  };
  return (
    <form ref={element} class="card glass crawl-form" aria-label="New crawl" noValidate onSubmit={onSubmit}>
      <div class="start">
        <Field label="Start URL" kind="url" placeholder="https://example.com" {...text('url')}>
          <button type="submit" class="button primary" aria-disabled={form.isSending}>
            Start crawl
          </button>
        </Field>
        <Alert>{problems.form}</Alert>
        {form.lacksSignIn && (
          <p class="note" role="status">
            That crawl was signed in, and a sign-in is never saved. Give it again under "Sign in" below, or only the
            public pages are crawled.
          </p>
        )}
        <Choices label="What to crawl" choices={SCOPES} {...bound('scope')} />
      </div>
      <div class="pair">
        <Field
          label="Exclude paths"
          kind="lines"
          placeholder={'/admin\n*.pdf'}
          hint="One per line. These are not visited or checked."
          {...text('excludePaths')}
        />
        <PathLimits rows={draft.pathLimits} problems={problems} onChange={(pathLimits) => change({ pathLimits })} />
      </div>
      <div class="short-fields">
        <Field label="Max pages" kind="numeric" {...text('maxPages')} />
        <Field label="Concurrency" kind="numeric" placeholder="Automatic" {...text('concurrency')} />
        <Field label="Page timeout (ms)" kind="numeric" placeholder="15000" {...text('timeoutMs')} />
        <Field
          label="URL pattern filter"
          placeholder="All URLs"
          hint="The report's table of URL patterns counts only URLs with this text."
          {...text('urlMatchPattern')}
        />
      </div>
      <div class="pair switches">
        {SWITCHES.map(([name, label, hint]) => (
          <Switch key={name} label={label} hint={hint} {...bound(name)} />
        ))}
      </div>
      <SignInFields form={form} />
      <MoreFields form={form} />
    </form>
  );
}
