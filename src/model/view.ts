/** What a visitor can see of a rendered page. */
export interface View {
  /** Runs of visible text in reading order: the first, the last, and any that stand out. */
  blocks: Block[];
  /** Visible characters outside the layout and overlays, counting those in blocks that were not kept. */
  chars: number;
  /** Pictures, players, frames and drawings outside the layout, larger than an icon. */
  media: number;
  /** Form fields outside the layout. */
  fields: number;
  /** Those of them that hold text, as the form of a record does. */
  filledFields?: number;
  /** The first of those media and fields that lie outside `<main>`, by which a logo or a search box is known again. */
  objects?: { kind: 'media' | 'field'; name: string }[];
  codeBlocks: number;
  hasMain: boolean;
  loaders: Loader[];
  /** Containers outside the layout that were made for content and hold none. */
  holes: Hole[];
  /** The content, cut at its first headings. What comes before any heading has none. */
  sections?: Section[];
  /** A framework's or server's own failure screen. */
  screen?: Screen;
  /** One layer hides the whole page. What it says is in `screen`, or in the blocks of a dialog. */
  covered?: boolean;
  placeholders: Placeholder[];
  obstacles?: Obstacle[];
  /** Absent if a style sheet failed to load. */
  styles?: Styles;
  /** Whether each expectation of the visit's request was met. */
  expectations?: (Expectation & { met: boolean })[];
}

/** The area of a site's header, navigation, sidebar and footer, as saved crawls spell it. */
export const LAYOUT = 'frame';

export interface Block {
  text: string;
  /** `other` is neither the layout nor `<main>`. */
  area: 'main' | 'other' | typeof LAYOUT;
  role?: 'heading' | 'link' | 'button' | 'code' | 'quote' | 'cell' | 'loader';
  /** `named`: its class or id calls it an error. `styled`: it is red, or has the role of an alert. */
  alarm?: 'named' | 'styled';
  /** Drawn after the page logged or threw an error. */
  afterError?: boolean;
  /** It lies on top of the page: in the middle of the screen, or at its edge, as a toast or a cookie notice does. */
  overlay?: 'dialog' | 'banner';
}

/** Rows are looked for among this many runs of a section. One that has more is in no danger of seeming empty. */
export const MAX_RUNS_IN_ROWS = 60;

export interface Section {
  heading?: string;
  chars: number;
  /** Separate runs of text, plus pictures and controls. */
  parts: number;
  /** The first items of its lists, rows of its tables and cards, and those of them that hold more than one part. */
  rows: number;
  records: number;
}

export interface Loader {
  /** Its text, or else its tag and class. */
  label: string;
  /** What gave it away: its wording, its ARIA state, its class or id, a spinner's shape, or just endless motion. */
  sign: 'text' | 'aria' | 'name' | 'shape' | 'motion';
  areaPx: number;
  /** Nothing else stands between the headings around it. */
  alone: boolean;
  /** It follows a run of like items, as the sentinel of an endless feed does. */
  endsFeed: boolean;
  /** It shares a line with ordinary text, as an icon does. */
  inline: boolean;
  /** It lies on a curtain that hides the page. */
  covers?: boolean;
  /** A lone dot that pulses in place, as a status light does. */
  isDot?: boolean;
}

export interface Hole {
  /** Its tag and id or class. */
  label: string;
  /** The heading whose section it leaves empty. */
  under?: string;
}

/** Text that looks like a value which was never filled in, or else like a translation key or markup. */
export interface Placeholder {
  token: string;
  text: string;
  kind?: 'key' | 'markup';
  /** It could as well be a word, or the name of a user or a setting. */
  isDoubtful?: boolean;
}

/** What keeps a visitor from using a page. */
export interface Obstacle {
  kind: 'covered' | 'unscrollable' | 'invisible' | 'unstyled';
  /** The tag and the id or class of what is to blame. */
  element?: string;
  /** Its style, such as `overflow: hidden`. */
  style?: string;
  /** A control that is covered, or a text that cannot be reached or read. */
  text?: string;
}

/** How much of a page's look is its own. The counts end at a few dozen. */
export interface Styles {
  stylesheets: number;
  classes: number;
  /** Boxes with a layout, a background, a border or a padding. */
  boxes: number;
  /** The font, the margin or the background of the page is not the browser's. */
  hasBase: boolean;
}

export interface Screen {
  name: string;
  text: string;
  notFound?: boolean;
}

export interface Expectation {
  kind: 'selector' | 'text';
  value: string;
}

/** Something on a page that a screenshot can scroll to and outline. */
export type Pointer =
  { to: 'text' | 'link'; value: string } | { to: 'loader' | 'hole' | 'screen' | 'content' | 'control' };
