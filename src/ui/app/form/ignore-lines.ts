import { RULE_IDS } from '../../../model/rule-ids.js';
import type { CatSettings } from '../../../options/cat-crawler.js';

type Entries = NonNullable<CatSettings['ignore']>;

/** An entry in braces, as a report offers it and a config lists it, or else a line. */
const ITEM = /\{(?:"(?:\\.|[^"\\])*"|[^"{}])*\}|[^\s,[\]-].*/g;

/** Reads the field "Ignore findings". What is in braces is left for the schema to check. */
export function readIgnore(text: string): { entries?: unknown[]; problem?: string } {
  const entries: unknown[] = [];
  for (const item of text.match(ITEM) ?? []) {
    const entry = item.startsWith('{') ? jsonIn(item) : wordsIn(item.trim());
    if (!entry) {
      return {
        problem: `"${item.trim()}" must be a rule such as broken-link, a path such as /old, both, or an entry from a report.`,
      };
    }
    entries.push(entry);
  }
  return { entries: entries.length > 0 ? entries : undefined };
}

export function spellIgnore(entries: Entries): string {
  const lines = entries.map((entry) => {
    const words = [entry.rule, entry.url].filter(Boolean).join(' ');
    return JSON.stringify(wordsIn(words)) === JSON.stringify(entry) ? words : JSON.stringify(entry);
  });
  return lines.join('\n');
}

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function wordsIn(line: string): Entries[number] | undefined {
  const [first = '', ...rest] = line.split(/\s+/);
  const rule = RULE_IDS.find((id) => id === first);
  const [url, ...more] = rule ? rest : [first, ...rest];
  return more.length > 0 || (url !== undefined && !/^(\/|\*|https?:)/.test(url)) ? undefined : { rule, url };
}
