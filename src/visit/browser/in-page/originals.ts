// Old libraries give built-ins methods of their own that answer differently, such as a `find` that returns an index.

const { ownKeys } = Reflect;
const OWNERS = [Array.prototype, Array, Object, String.prototype] as unknown as Record<PropertyKey, unknown>[];
const originals = OWNERS.map((owner) => ownKeys(owner).map((name) => [name, owner[name]] as const));

/** Runs `action`, which must not wait, with the built-in methods as they were before the page's scripts ran. */
export function withOriginals<Result>(action: () => Result): Result {
  const undo: (() => void)[] = [];
  for (let index = 0; index < OWNERS.length; index++) {
    const owner = OWNERS[index] as Record<PropertyKey, unknown>;
    for (const [name, original] of originals[index] ?? []) {
      const replacement = owner[name];
      if (replacement === original || !Reflect.set(owner, name, original)) continue;
      undo[undo.length] = () => Reflect.set(owner, name, replacement);
    }
  }
  try {
    return action();
  } finally {
    for (const step of undo) step();
  }
}
