import { useState } from 'preact/hooks';
import { messageOf } from '../../../errors.js';
import type { CatSettings } from '../../../options/cat-crawler.js';
import { ApiFailure, api } from '../api.js';
import { type Draft, type Problems, settingsOf, urlProblem } from './draft.js';
import { NO_SIGN_IN, type SignIn, signInOptions } from './sign-in.js';

export interface Form {
  draft: Draft;
  signIn: SignIn;
  /** The settings are those of a signed-in crawl, and no sign-in has been given again. */
  lacksSignIn: boolean;
  /** What belongs to no field is under `form`. */
  problems: Problems;
  /** Counts the refusals, after each of which the first field at fault gets the focus. */
  refusals: number;
  isSending: boolean;
  change(changes: Partial<Draft>): void;
  changeSignIn(changes: Partial<SignIn>): void;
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

const TEXT_FIELD =
  /^(url|excludePaths|maxPages|concurrency|timeoutMs|urlMatchPattern|header|basicAuth|session|rateLimit|device|ignore|block|allow)$/;

export function useForm({ initial, keep, onStart, origin }: FormHost): Form {
  const [draft, setDraft] = useState(initial);
  const [signIn, setSignIn] = useState(NO_SIGN_IN);
  const [problems, setProblems] = useState<Problems>({});
  const [refusals, setRefusals] = useState(0);
  const [isSending, setSending] = useState(false);
  const refuse = (found: Problems) => {
    setProblems(found);
    setRefusals((count) => count + 1);
  };

  const clearProblems = (changes: object) => {
    const untouched = Object.entries(problems).filter(([field]) => !(nameOf(field) in changes));
    setProblems(Object.fromEntries(untouched));
  };

  const changeSignIn = (changes: Partial<SignIn>) => {
    setSignIn((now) => ({ ...now, ...changes }));
    clearProblems(changes);
  };

  const change = (changes: Partial<Draft>) => {
    setDraft((now) => {
      const next = { ...now, ...changes };
      keep(next);
      return next;
    });
    clearProblems(changes);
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
    const given = signInOptions(signIn);
    const found = { ...problems, ...given.problems, ...(url && { url }) };
    if (Object.keys(found).length > 0) return refuse(found);
    setProblems({});
    setSending(true);
    try {
      onStart((await api.start({ url: draft.url.trim(), options: { ...settings, ...given.options } })).jobId);
    } catch (error) {
      refuse({ [fieldOf(error)]: messageOf(error).replace(/^options\.\S+(?= must)/, 'It') });
    }
    setSending(false);
  };

  const lacksSignIn = draft.url !== '' && draft.url === draft.signedInAt && !Object.values(signIn).some(Boolean);
  return { draft, signIn, lacksSignIn, problems, refusals, isSending, change, changeSignIn, checkSettings, submit };
}

function nameOf(field: string): string {
  return field.replace(/\..*/, '');
}

/** The server numbers path limits without the form's empty rows, so those cannot be placed. */
function fieldOf(error: unknown): string {
  const field = error instanceof ApiFailure ? error.field?.replace(/^options\.|\[.*/g, '') : undefined;
  return field && TEXT_FIELD.test(field) ? field : 'form';
}

/** Gives the props that tie a field to one of these values, and to its problem. */
export function fieldBinder<Values>(values: Values, problems: Problems, change: (changes: Partial<Values>) => void) {
  return <Name extends keyof Values & string>(name: Name) => ({
    value: values[name],
    problem: problems[name],
    onChange: (value: Values[Name]) => {
      const changes: Partial<Values> = {};
      changes[name] = value;
      change(changes);
    },
  });
}
