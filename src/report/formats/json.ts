import type { Audited } from '../../audit/audited.js';
import { jsonText } from '../helpers/json-text.js';

/** report.json. */
export function json({ report, links }: Audited): Iterable<string> {
  return jsonText({ ...report, links: links() });
}
