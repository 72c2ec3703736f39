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

export async function readStorageState(path: string): Promise<StorageState> {
  const { data, error } = storageStateSchema.safeParse(await readJsonFile(path, 'storage state'));
  if (data) return data;
  const where = error.issues[0]?.path.join('.') || 'its top level';
  throw new InputError(
    `${path} is not a storage state: ${where} is missing or wrong. Save one with "npx playwright open --save-storage=state.json URL".`,
  );
}
