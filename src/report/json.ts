import type { Audited } from '../model/audited.js';
import { jsonText } from './json-text.js';

/** report.json. */
export function json({ report, links }: Audited): Iterable<string> {
  return jsonText({ ...report, links: links() });
}
