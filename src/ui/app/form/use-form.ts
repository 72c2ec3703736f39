import { useState } from 'preact/hooks';
import { messageOf } from '../../../errors.js';
import type { CatSettings } from '../../../options/cat-crawler.js';
import { ApiFailure, api } from '../api.js';
import { type Draft, type Problems, settingsOf, urlProblem } from './draft.js';

export interface Form {
  draft: Draft;
  /** What belongs to no field is under `form`. */
  problems: Problems;
  /** Counts the refusals, after each of which the first field at fault gets the focus. */
  refusals: number;
  isSending: boolean;
  change(changes: Partial<Draft>): void;
  /** The settings, or nothing if they have problems, which the form then shows. */
  checkSettings(): CatSettings | undefined;
  submit(): Promise<void>;
}

interface FormHost {
  initial(): Draft;
  keep(draft: Draft): void;
  onStart(jobId: string): void;
  /** The only origin that may be crawled. */
  origin?: string;
}

export function useForm({ initial, keep, onStart, origin }: FormHost): Form {
  const [draft, setDraft] = useState(initial);
  const [problems, setProblems] = useState<Problems>({});
  const [refusals, setRefusals] = useState(0);
  const [isSending, setSending] = useState(false);
  const refuse = (found: Problems) => {
    setProblems(found);
    setRefusals((count) => count + 1);
  };

  const change = (changes: Partial<Draft>) => {
    setDraft((now) => {
      const next = { ...now, ...changes };
      keep(next);
      return next;
    });
    const untouched = Object.entries(problems).filter(([field]) => !(nameOf(field) in changes));
    setProblems(Object.fromEntries(untouched));
  };

  const checkSettings = () => {
    const { settings, problems } = settingsOf(draft);
    if (!settings) refuse(problems);
    return settings;
  };

  const submit = async () => {
    if (isSending) return;
    const { settings, problems } = settingsOf(draft);
    const url = urlProblem(draft.url, origin);
    if (url || !settings) return refuse({ ...problems, ...(url && { url }) });
    setProblems({});
    setSending(true);
    try {
      onStart((await api.start({ url: draft.url.trim(), options: settings })).jobId);
    } catch (error) {
      refuse({ [fieldOf(error)]: messageOf(error).replace(/^options\.\w+(?= must)/, 'It') });
    }
    setSending(false);
  };

  return { draft, problems, refusals, isSending, change, checkSettings, submit };
}

function nameOf(field: string): string {
  return field.replace(/\..*/, '');
}

/** The server numbers path limits without the form's empty rows, so those cannot be placed. */
function fieldOf(error: unknown): string {
  const field = error instanceof ApiFailure ? error.field?.replace(/^options\.|\[.*/g, '') : undefined;
  return field && /^(url|excludePaths|maxPages|concurrency|timeoutMs|urlMatchPattern)$/.test(field) ? field : 'form';
}
