import type { Audited } from '../audit/audited.js';
import type { GraphSettings } from '../model/viewer-data.js';

export const REPORT_FILE = 'report.json';
export const DRILL_FILE = 'drill.json';
export const PAGE_FILE = 'index.html';
/** Tells a page of ours from a site's own index.html. */
export const PAGE_MARK = '<meta name="generator" content="rendercrawl">';

export interface FormatSettings {
  /** The report's folder, as the user named it. */
  out: string;
  colour: boolean;
  /** The width to wrap at. Without one, as in a log, lines stay whole. */
  columns?: number;
  graph?: GraphSettings;
}

export type Formatter = (audited: Audited, settings: FormatSettings) => Iterable<string>;
