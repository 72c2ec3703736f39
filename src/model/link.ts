/** Links that lead a visitor to another document. `click` is a route that only a click handler reveals. */
export type NavigationKind = 'anchor' | 'form' | 'frame' | 'refresh' | 'click';

/** Links that the page loads as a part of itself. `meta` is a canonical, `hreflang` or `og:image` URL, which machines load. */
export type AssetKind = 'image' | 'script' | 'style' | 'icon' | 'media' | 'font' | 'meta';

export type LinkKind = NavigationKind | AssetKind;

/** One http(s) reference. A page lists each combination of kind, URL and text once. */
export interface Link {
  /** Absolute, with its fragment. */
  url: string;
  kind: LinkKind;
  /** Its text, label or alt, with white space folded. */
  text: string;
  /** The attribute as the page wrote it. */
  href?: string;
  /** It lies in a nav or header landmark. */
  inNavigation?: boolean;
  /** It lies in something else that calls itself a menu or a row of tabs. */
  inMenu?: boolean;
  /** Set by the crawl, where a trial showed that its fragment is a route or is none, whatever its spelling. */
  isRoute?: boolean;
  /** Equal for the links of one `<ul>` or `<ol>` outside the navigation. */
  list?: number;
  /** No visitor meets it: a link that is disabled or hidden on its own, or an image too small to see. */
  unseen?: boolean;
  /** It is only a fragment, and a script handles its clicks, or has to show it first. */
  hasHandler?: boolean;
  /** Set when following it would not be a GET: a form's method, or a link's `data-method`. Lower case. */
  method?: string;
  /** It asks the visitor to confirm before it is followed. */
  confirms?: boolean;
  /** For an asset that the browser requested: its status, or why it could not be used. */
  loaded?: number | string;
}

const ASSET_KINDS: ReadonlySet<LinkKind> = new Set<AssetKind>([
  'image',
  'script',
  'style',
  'icon',
  'media',
  'font',
  'meta',
]);

export function isAsset(kind: LinkKind): kind is AssetKind {
  return ASSET_KINDS.has(kind);
}
