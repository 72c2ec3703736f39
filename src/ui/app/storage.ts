type Key = 'draft' | 'presets' | 'theme' | 'token' | `panel ${string}`;

/** Undefined if nothing readable is stored, or the browser denies this page its storage. */
export function recall(key: Key): unknown {
  try {
    return JSON.parse(localStorage.getItem(`rendercrawl:${key}`) ?? '');
  } catch {
    return undefined;
  }
}

/** False if the storage is full or denied. */
export function remember(key: Key, value: unknown): boolean {
  try {
    if (value === undefined) localStorage.removeItem(`rendercrawl:${key}`);
    else localStorage.setItem(`rendercrawl:${key}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export function recallText(key: Key): string | undefined {
  const value = recall(key);
  return typeof value === 'string' ? value : undefined;
}
