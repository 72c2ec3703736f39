import { isIdentifier, routePath, segmentsOf } from '../../model/url/url.js';
import type { Entry } from '../../store/store.js';

/** A page with more names directly below it is a list, and not a record with its tabs. */
const MAX_TABS = 20;
/** A file of a tree lies at least this far below the place where its path leaves that of the page. */
const TREE_DEPTH = 2;
const TAB_NAME = /^\p{L}+([-_]\p{L}+)?$/u;

/** Tells from their paths how the new pages that one page links to stand to it: as its tabs, or as the files of a tree. */
export function kinshipOf(page: Entry, from: URL, newPages: URL[]): (url: URL) => Pick<Entry, 'isTab' | 'tree'> {
  const own = segmentsOf(routePath(from));
  const namesTab = (url: URL): boolean => {
    const path = segmentsOf(routePath(url));
    return path.length === own.length + 1 && sharedLength(own, path) === own.length && TAB_NAME.test(path.at(-1) ?? '');
  };
  // The children of a page at the top, such as /people, are its records.
  const hasTabs = own.length > 1 && new Set(newPages.filter(namesTab).map(routePath)).size <= MAX_TABS;
  return (url) => {
    const path = segmentsOf(routePath(url));
    if (page.tree !== undefined && `/${path.join('/')}`.startsWith(page.tree)) return { tree: page.tree };
    if (hasTabs && namesTab(url)) return { isTab: true };
    const branch = path.slice(0, sharedLength(own, path) + 1);
    const isInTree = path.length - branch.length >= TREE_DEPTH && !path.slice(branch.length).some(isIdentifier);
    return isInTree ? { tree: `/${branch.join('/')}/` } : {};
  };
}

function sharedLength(a: string[], b: string[]): number {
  const index = a.findIndex((segment, at) => segment !== b[at]);
  return index < 0 ? a.length : index;
}
