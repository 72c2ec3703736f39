import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { SiteIndex } from './site-index.js';

/** What the web UI does in its own way. */
export interface WebUi {
  /** Puts its controls in place of the flags that one of our messages names. */
  reword(text: string): string;
}

interface Shared {
  webUi?: WebUi;
  site: SiteIndex;
  screenshotUrl(path: string): string | (() => Promise<Blob>) | undefined;
  routeBase: string;
}

export const ViewerContext = createContext<Shared | undefined>(undefined);

/** For a message of ours that may name a flag. */
export function useWording(): (text: string) => string {
  return useViewer().webUi?.reword ?? String;
}

export function useViewer(): Shared {
  return useContext(ViewerContext) as Shared;
}
