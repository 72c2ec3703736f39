/** These say that the call went well, or what kind of thing the answer is. */
const ENVELOPE_KEY = /^(success|ok|status|result|code|status_?code|type|kind|__typename|_?id)$/i;
/** An answer is a list if lists make up this much of it. */
const LIST_SHARE = 0.5;

/** What an endpoint would answer if it had nothing to tell: no items in its lists, or a record with blank fields. */
export function emptied(body: string): string {
  try {
    const answer = JSON.parse(body);
    const withoutItems = JSON.stringify(blanked(answer, true));
    const isList = withoutItems.length <= JSON.stringify(answer).length * LIST_SHARE;
    return isList ? withoutItems : JSON.stringify(blanked(answer, false));
  } catch {
    return '';
  }
}

function blanked(value: unknown, keepsTexts: boolean): unknown {
  if (Array.isArray(value)) return [];
  if (typeof value === 'number') return 0;
  if (typeof value === 'string') return keepsTexts ? value : '';
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, field]) => [
      key,
      ENVELOPE_KEY.test(key) && typeof field !== 'object' ? field : blanked(field, keepsTexts),
    ]),
  );
}
