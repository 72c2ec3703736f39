// Requests that are sent by POST and change nothing.

/** In a GraphQL document. It captures the name. */
export const MUTATION = /(?:^|\})\s*mutation\b\s*(\w*)/;
const SEARCH_ENDPOINT = /\/_?(m|multi[-_]?)?search\/?$/i;

/** A GraphQL query, or a request that takes the word of a search box to an endpoint that is named for searching. */
export function isReadingPost(url: URL, body: string | undefined, typed?: string): boolean {
  const documents = graphQlIn(body);
  if (documents.length > 0) return !documents.some((text) => MUTATION.test(text));
  return typed !== undefined && SEARCH_ENDPOINT.test(url.pathname) && body?.includes(typed) === true;
}

/** The documents of a GraphQL request or batch. None for any other body. */
export function graphQlIn(body: string | null | undefined): string[] {
  if (!body?.includes('"query"')) return [];
  try {
    const texts: unknown[] = [JSON.parse(body)].flat().map((one) => one?.query);
    const documents = texts.map((text) => (typeof text === 'string' ? text.replace(/#.*/g, '') : ''));
    return documents.every((text) => /^\s*(\{|(query|mutation|fragment)\b.*\{)/s.test(text)) ? documents : [];
  } catch {
    return [];
  }
}
