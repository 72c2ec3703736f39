import { useLayoutEffect, useState } from 'preact/hooks';

/** Reads `#/view/subject`. The subject is escaped, since it may be a URL. */
export function useRoute(base: string): [view: string, subject: string] {
  const [hash, setHash] = useState(location.hash);
  useLayoutEffect(() => {
    const update = () => setHash(location.hash);
    addEventListener('hashchange', update);
    return () => removeEventListener('hashchange', update);
  }, []);
  const [view = '', subject = ''] = hash.startsWith(base) ? hash.slice(base.length).split('/') : [];
  try {
    return [view, decodeURIComponent(subject)];
  } catch {
    return [view, subject];
  }
}

export function pageRoute(base: string, url: string): string {
  return `${base}page/${encodeURIComponent(url)}`;
}
