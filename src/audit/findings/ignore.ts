import type { RuleId } from '../../model/rule-ids.js';
import { urlMatcher } from '../../model/url/patterns.js';
import type { AuditOptions } from '../../options/schema.js';
import type { DraftFinding } from './drafts.js';

type Entry = AuditOptions['ignore'][number];
type Test = (draft: DraftFinding) => boolean;

export interface Sorted {
  kept: DraftFinding[];
  ignored: DraftFinding[];
  /** About the entries that have expired or matched nothing. */
  notices: string[];
}

const FIELDS = ['id', 'rule', 'url', 'request', 'message', 'cause'] as const;
/** A request as findings name it: `GET /api/items/:id` or `POST /graphql (Orders)`. */
const NAMED_REQUEST = /^(?:([a-z]+)\s+)?(.+?)(?:\s+\((\w+)\))?$/is;
const DAY_MS = 86_400_000;

/** Tells the problems that count from those that the configuration sets aside. */
export function applyIgnore(drafts: DraftFinding[], { ignore, rules }: AuditOptions, nowMs = Date.now()): Sorted {
  const ignored = new Set(drafts.filter(({ rule }) => rules[rule as RuleId] === 'off'));
  const notices: string[] = [];
  for (const entry of ignore) {
    const matched = drafts.filter(testOf(entry));
    if (hasExpired(entry, nowMs))
      notices.push(`The ignore entry ${nameOf(entry)} expired on ${entry.until}, and no longer applies.`);
    else if (matched.length > 0) for (const draft of matched) ignored.add(draft);
    else notices.push(`${unmatchedNotice(entry)} ${whyUnmatched(entry, drafts)}`);
  }
  return { kept: drafts.filter((draft) => !ignored.has(draft)), ignored: [...ignored], notices };
}

/** How the notice of an entry that matched nothing begins. */
export function unmatchedNotice(entry: Entry): string {
  return `The ignore entry ${nameOf(entry)} matched nothing.`;
}

/** Whether all findings at a URL would be set aside, so that it matters little what became of its page. */
export function ignoredUrlTest({ ignore }: AuditOptions, nowMs = Date.now()): (url: string) => boolean {
  const whole = ignore.filter(
    (entry) => !hasExpired(entry, nowMs) && FIELDS.every((one) => one === 'url' || !entry[one]),
  );
  const patterns = whole.flatMap(({ url }) => url ?? []);
  return patterns.length > 0 ? patternTest(...patterns) : () => false;
}

function hasExpired({ until }: Entry, nowMs: number): boolean {
  return until ? nowMs >= Date.parse(until) + DAY_MS : false;
}

function testOf({ id, rule, url, request, message, cause }: Entry): Test {
  const matchesUrl = url && patternTest(url);
  const matchesRequest = request && requestTest(request);
  const words = message?.toLowerCase();
  const matches: Test = (draft) =>
    (!id || id === draft.id || id === draft.sharedId) &&
    (!rule || rule === draft.rule) &&
    (!cause || cause === draft.cause || cause === draft.browserCause) &&
    (!matchesUrl || matchesUrl(draft.url)) &&
    (!matchesRequest || matchesRequest(draft)) &&
    (!words || [draft.message, draft.cause, draft.browserCause].some((text) => text?.toLowerCase().includes(words)));
  return (draft) => matches(draft) || draft.parts?.every(matches) === true;
}

function patternTest(...patterns: string[]): (url: string) => boolean {
  const matches = urlMatcher(patterns);
  return (url) => URL.canParse(url) && matches(new URL(url));
}

function requestTest(text: string): Test {
  const [, method, address = text, operation] = NAMED_REQUEST.exec(text) ?? [];
  const glob = address.replace(/(?<=\/):id\b/g, '*');
  // A finding names a third party's request by its host, with no scheme and perhaps no port.
  const [, host, path = ''] = /^((?:[\w-]+\.)+[\w-]+)(?::\d+)?(\/.*)?$/.exec(glob) ?? [];
  const [matchesAsTyped, matchesPath] = [patternTest(address, glob), patternTest(path || '/')];
  const matches = (url: string): boolean =>
    matchesAsTyped(url) || (host !== undefined && matchesPath(url) && new URL(url).hostname === host);
  return ({ requests = [], evidence }) => {
    const made = evidence.request as { method?: string; operation?: string } | undefined;
    if (method && method.toUpperCase() !== (made?.method ?? 'GET')) return false;
    if (operation && operation !== made?.operation) return false;
    // One ignored request must not hide another that failed beside it.
    return requests.length > 0 && requests.every(matches);
  };
}

function nameOf(entry: Entry): string {
  return `{${FIELDS.flatMap((field) => (entry[field] ? `${field}: ${entry[field]}` : [])).join(', ')}}`;
}

function whyUnmatched(entry: Entry, drafts: DraftFinding[]): string {
  const { url, request } = entry;
  const wouldMatch = (changes: Entry): boolean => drafts.some(testOf({ ...entry, ...changes }));
  if (url && !request && wouldMatch({ url: undefined, request: url })) {
    return `"url" is the page that a finding is about. For a request that failed, write request: ${url}`;
  }
  if (request && !url && wouldMatch({ request: undefined, url: request })) {
    return `"request" is a request that failed. For the page that a finding is about, write url: ${request}`;
  }
  const given = FIELDS.filter((field) => entry[field]);
  const obstacle = given.length > 1 && given.find((field) => wouldMatch({ [field]: undefined }));
  if (obstacle) return `Every field must match, and it would without "${obstacle}".`;
  return 'Remove it if the finding is fixed. Each finding in the report shows an entry that matches it.';
}
