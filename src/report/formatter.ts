import type { Audited } from '../model/audited.js';

export const REPORT_FILE = 'report.json';

export interface FormatSettings {
  /** The report's folder, as the user named it. */
  out: string;
  colour: boolean;
}

export type Formatter = (audited: Audited, settings: FormatSettings) => Iterable<string>;
