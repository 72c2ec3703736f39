/** The kinds of fact that crawls have come to record. What a baseline's version lacks is not new for being absent from it. */
export const FACTS = {
  findings: 1,
  signatures: 2,
  /** Also logged Errors, obstacles, keys and markup in text, `noindex` and the targets of meta links. */
  faultIds: 3,
} as const;
export const FACTS_VERSION = FACTS.faultIds;
