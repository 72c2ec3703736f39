import * as z from 'zod';
import { InputError } from '../errors.js';
import { readJsonFile } from '../options/json-file.js';

const items = z.array(z.object({ name: z.string(), value: z.string() }));

const storageStateSchema = z.object({
  cookies: z.array(
    z.looseObject({
      name: z.string(),
      value: z.string(),
      domain: z.string(),
      path: z.string().default('/'),
      expires: z.number().default(-1),
      httpOnly: z.boolean().default(false),
      secure: z.boolean().default(false),
      sameSite: z.enum(['Strict', 'Lax', 'None']).default('Lax'),
    }),
  ),
  origins: z
    .array(
      z.looseObject({
        origin: z.url(),
        localStorage: items.default([]),
        sessionStorage: items.optional(),
        indexedDB: z.array(z.unknown()).optional(),
      }),
    )
    .default([]),
});

export type StorageState = z.output<typeof storageStateSchema>;

/** The server hands a state on in place of a path, so that it never touches the disk. No path has this character. */
const INLINE = '\0';

export async function readStorageState(path: string): Promise<StorageState> {
  if (path.startsWith(INLINE)) return JSON.parse(path.slice(INLINE.length));
  return checked(await readJsonFile(path, 'storage state'), path);
}

/** The state as a value of the option `storageState`. */
export function inlineStorageState(state: unknown): string {
  return INLINE + JSON.stringify(checked(state, 'The session'));
}

function checked(state: unknown, name: string): StorageState {
  const { data, error } = storageStateSchema.safeParse(state);
  if (data) return data;
  const where = error.issues[0]?.path.join('.') || 'its top level';
  throw new InputError(
    `${name} is not a storage state: ${where} is missing or wrong. Save one with "npx playwright open --save-storage=state.json URL".`,
  );
}
