/** The properties of `window` by which a drill and its page reach each other. */
export const DRILL_HOOK = { name: '__rendercrawlDrill', report: '__rendercrawlReport' };

export interface DrillHook {
  /** From now on, only the messages that the healthy page sent may leave. */
  mislead(): void;
  /** From now on, nothing may. */
  end(): void;
}
