import { Icon } from '../../parts/icon.js';
import type { Draft, Problems } from './draft.js';
import { Field } from './fields.js';

type Rows = Draft['pathLimits'];

interface PathLimitsProps {
  rows: Rows;
  problems: Problems;
  onChange(rows: Rows): void;
}

export function PathLimits({ rows, problems, onChange }: PathLimitsProps) {
  return (
    <fieldset class="field limits">
      <legend>Limits by path</legend>
      {rows.map((row, index) => {
        const bound = (name: keyof typeof row) => ({
          isBare: true,
          value: row[name],
          problem: problems[`pathLimits.${index}.${name}`],
          onChange: (value: string) => onChange(rows.with(index, { ...row, [name]: value })),
        });
        return (
          // biome-ignore lint/suspicious/noArrayIndexKey: a row has nothing but what is typed in it
          <div key={index} class="limit">
            <Field label={`Path ${index + 1}`} placeholder="/blog" {...bound('path')} />
            <Field label={`Pages below path ${index + 1}`} kind="numeric" placeholder="Pages" {...bound('maxPages')} />
            <button
              type="button"
              class="button"
              aria-label={`Remove limit ${index + 1}`}
              onClick={() => onChange(rows.toSpliced(index, 1))}
            >
              <Icon name="error" />
            </button>
          </div>
        );
      })}
      <button type="button" class="button" onClick={() => onChange([...rows, { path: '', maxPages: '' }])}>
        <Icon name="add" />
        Add a limit
      </button>
      <p class="sub">Sample a large section instead of crawling all of it.</p>
    </fieldset>
  );
}
