import { signInLink } from './unsafe/links.js';
import type { Link } from './visit.js';

export function hasUnsafeText(link: Link): boolean {
  return signInLink(link, false) !== undefined;
}
