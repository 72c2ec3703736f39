import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { SiteIndex } from './site-index.js';

interface Shared {
  site: SiteIndex;
  screenshotUrl(path: string): string | (() => Promise<Blob>) | undefined;
  routeBase: string;
}

export const ViewerContext = createContext<Shared | undefined>(undefined);

export function useViewer(): Shared {
  return useContext(ViewerContext) as Shared;
}
