import { useEffect, useState } from 'preact/hooks';
import * as z from 'zod';
import { RunError } from '../../../errors.js';
import { catSettingsSchema } from '../../../options/cat-crawler.js';
import { recall, remember } from '../storage.js';
import type { Preset } from './file.js';

const presetSchema = z.object({ name: z.string(), settings: catSettingsSchema });

/** An update starts from what is stored, so that it undoes nothing that another tab did. */
export function usePresets(): [presets: Preset[], update: (change: (stored: Preset[]) => Preset[]) => void] {
  const [presets, setPresets] = useState(storedPresets);
  useEffect(() => {
    const refresh = () => setPresets(storedPresets());
    addEventListener('storage', refresh);
    return () => removeEventListener('storage', refresh);
  }, []);
  const update = (change: (stored: Preset[]) => Preset[]) => {
    if (!remember('presets', change(storedPresets()))) {
      throw new RunError("The browser's storage is full or turned off. Delete some presets, or allow site data.");
    }
    setPresets(storedPresets());
  };
  return [presets, update];
}

function storedPresets(): Preset[] {
  return [recall('presets')].flat().flatMap((entry) => presetSchema.safeParse(entry).data ?? []);
}
