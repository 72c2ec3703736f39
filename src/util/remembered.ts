/** Keeps the results of a pure function by `keyOf` its argument. With `max` of them, it starts anew. */
export function remembered<Argument, Result>(
  compute: (argument: Argument) => Result,
  max: number,
  keyOf: (argument: Argument) => string = String,
): (argument: Argument) => Result {
  const results = new Map<string, Result>();
  return (argument) => {
    const key = keyOf(argument);
    if (results.has(key)) return results.get(key) as Result;
    if (results.size >= max) results.clear();
    const result = compute(argument);
    results.set(key, result);
    return result;
  };
}
