import { useRef, useState } from 'preact/hooks';
import { messageOf } from '../../../errors.js';
import { plural } from '../../../text/plural.js';
import { save } from '../../parts/downloads.js';
import { Icon } from '../../parts/icon.js';
import { draftOf } from '../form/draft.js';
import { Alert, Field } from '../form/fields.js';
import type { Form } from '../form/use-form.js';
import { cleanName, merged, type Preset, readPresetFile } from './file.js';
import { usePresets } from './store.js';

interface Outcome {
  done?: string;
  undo?(): Outcome;
  problem?: string;
  nameProblem?: string;
}

export function Presets({ form }: { form: Form }) {
  const [presets, update] = usePresets();
  const [name, setName] = useState('');
  const [outcome, setOutcome] = useState<Outcome>({});
  const picker = useRef<HTMLInputElement>(null);
  const namesake = presets.find((preset) => preset.name === cleanName(name));

  const attempt = async (action: () => Outcome | Promise<Outcome>) => {
    try {
      setOutcome(await action());
    } catch (error) {
      setOutcome({ problem: `${messageOf(error)} Your presets are unchanged.` });
    }
  };
  const put = (preset: Preset, done: string): Outcome => {
    update((stored) => [...without(stored, preset), preset]);
    return { done: `${done} "${preset.name}".` };
  };
  const saveDraft = (): Outcome => {
    if (!cleanName(name)) return { nameProblem: 'Give the preset a name.' };
    const settings = form.checkSettings();
    if (!settings) return { problem: 'Correct the marked fields, then save again.' };
    const saved = put({ name: cleanName(name), settings }, namesake ? 'Replaced' : 'Saved');
    setName('');
    return { ...saved, undo: namesake && (() => put(namesake, 'Restored')) };
  };
  const apply = (preset: Preset): Outcome => {
    form.change(draftOf(form.draft.url, preset.settings));
    return { done: `Applied "${preset.name}".` };
  };
  const remove = (preset: Preset): Outcome => {
    update((stored) => without(stored, preset));
    return { done: `Deleted "${preset.name}".`, undo: () => put(preset, 'Restored') };
  };
  const importFile = async (file: File): Promise<Outcome> => {
    const { presets: incoming, unknown } = await readPresetFile(file);
    const { renamed } = merged(presets, incoming);
    update((stored) => merged(stored, incoming).presets);
    return { done: importSummary(incoming.length, renamed, unknown) };
  };
  const onPick = () => {
    const input = picker.current as HTMLInputElement;
    const file = input.files?.[0];
    if (file) attempt(() => importFile(file));
    // The same file, corrected, must count as a change.
    input.value = '';
  };
  const onSubmit = (event: Event) => {
    event.preventDefault();
    attempt(saveDraft);
  };

  const { undo } = outcome;
  return (
    <section class="card glass padded stack" aria-labelledby="presets">
      <h2 id="presets">Presets</h2>
      <PresetList
        presets={presets}
        onApply={(preset) => attempt(() => apply(preset))}
        onDelete={(preset) => attempt(() => remove(preset))}
      />
      <form onSubmit={onSubmit}>
        <Field
          label="Preset name"
          placeholder="Name"
          isBare
          value={name}
          problem={outcome.nameProblem}
          onChange={setName}
        >
          <button type="submit" class="button">
            {namesake ? 'Replace' : 'Save'}
          </button>
        </Field>
      </form>
      <div class="actions">
        <button type="button" class="button" onClick={() => picker.current?.click()}>
          <Icon name="upload" />
          Import
        </button>
        <button type="button" class="button" disabled={presets.length === 0} onClick={() => exportFile(presets)}>
          <Icon name="download" />
          Export
        </button>
        <input ref={picker} type="file" accept=".json,application/json" hidden onChange={onPick} />
      </div>
      <Alert>{outcome.problem}</Alert>
      <p class="sub" role="status">
        {outcome.done}
        {undo && (
          <button type="button" class="more" onClick={() => attempt(undo)}>
            Undo
          </button>
        )}
      </p>
    </section>
  );
}

interface PresetListProps {
  presets: Preset[];
  onApply(preset: Preset): void;
  onDelete(preset: Preset): void;
}

function PresetList({ presets, onApply, onDelete }: PresetListProps) {
  if (presets.length === 0) return <p class="sub">Save these settings under a name, to use them again.</p>;
  return (
    <ul class="rows">
      {presets
        .toSorted((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))
        .map((preset) => (
          <li key={preset.name}>
            <button type="button" class="row" aria-label={`Apply ${preset.name}`} onClick={() => onApply(preset)}>
              {preset.name}
            </button>
            <button
              type="button"
              class="button quiet"
              aria-label={`Delete ${preset.name}`}
              onClick={() => onDelete(preset)}
            >
              <Icon name="bin" />
            </button>
          </li>
        ))}
    </ul>
  );
}

function without(presets: Preset[], { name }: Preset): Preset[] {
  return presets.filter((preset) => preset.name !== name);
}

function exportFile(presets: Preset[]): void {
  const source = () => new Blob([`${JSON.stringify(presets, undefined, 2)}\n`], { type: 'application/json' });
  save({ fileName: 'rendercrawl-presets.json', source });
}

function importSummary(total: number, renamed: string[], unknown: string[]): string {
  const sentences = [`Imported ${plural(total, 'preset')}.`];
  if (renamed.length > 0) sentences.push(`Renamed, since the name was taken: ${renamed.join(', ')}.`);
  if (unknown.length > 0) sentences.push(`Unknown settings were left out: ${unknown.join(', ')}.`);
  return sentences.join(' ');
}
