import { parse } from 'smol-toml';
import * as z from 'zod';
import type { HeaderBlock } from './headers.js';
import type { RuleText } from './rules.js';

const table = z.record(z.string(), z.unknown());
const fileSchema = z.object({
  build: z.object({ base: z.string().optional(), publish: z.string().optional() }).optional(),
  redirects: z.array(z.unknown()).default([]),
  headers: z.array(z.unknown()).default([]),
  edge_functions: z.array(z.unknown()).default([]),
});
const redirectSchema = z.object({
  from: z.string(),
  to: z.string().refine((to) => URL.canParse(to, 'http://host')),
  status: z.coerce.number().int().min(200).max(599).optional(),
  force: z.boolean().default(false),
  query: table.default({}),
  conditions: table.default({}),
});
const headersSchema = z.object({
  for: z.string(),
  values: z.record(z.string().regex(/^[\w-]+$/), z.coerce.string().regex(/^[\s\x20-\x7e]*$/)),
});

export interface NetlifyToml {
  /** The folders that it may mean by its build, from its own. Empty if it names none. */
  publishes: string[];
  rules: RuleText[];
  blocks: HeaderBlock[];
  /** How many entries are neither. */
  unread: number;
  hasEdgeFunctions: boolean;
}

/** Throws if it is not TOML. */
export function parseNetlifyToml(text: string): NetlifyToml {
  const { build = {}, redirects, headers, edge_functions } = fileSchema.parse(parse(text));
  const rules = redirects
    .flatMap((entry) => redirectSchema.safeParse(entry).data ?? [])
    .map(({ from, to, status, force, query, conditions }) => ({
      from: from.replace(/^(?!\/|https?:)/, '/'),
      to,
      status,
      parameters: Object.entries(query).map(([name, value]) => `${name}=${value}`),
      isForced: force,
      isConditional: Object.keys(conditions).length > 0,
    }));
  const blocks = headers
    .flatMap((entry) => headersSchema.safeParse(entry).data ?? [])
    .map(
      ({ for: path, values }): HeaderBlock => ({
        path,
        headers: Object.entries(values).map(([name, value]) => [name, value.trim().replace(/\s+/g, ' ')]),
      }),
    );
  return {
    publishes: build.publish === undefined ? [] : [build.publish, `${build.base ?? '.'}/${build.publish}`],
    rules,
    blocks,
    unread: redirects.length + headers.length - rules.length - blocks.length,
    hasEdgeFunctions: edge_functions.length > 0,
  };
}
