import { Parser } from 'htmlparser2';
import { createFingerprinter } from '../../model/content/fingerprint.js';
import { INLINE_TAGS, isLinkingTag, MAX_BARE_FORMS, referencesOf, tidy } from '../../model/content/markup.js';
import { saysNoindex } from '../../model/content/noindex.js';
import type { Doc } from '../../model/doc.js';
import { MAX_IDS_PER_PAGE, MAX_TEXT_LENGTH } from '../../model/limits.js';
import { type Attributes, isHidden, type Place, placeWithin, TOP } from './html-places.js';
import { detached, type LinkList } from './link-list.js';

/** An element whose text is still being read. */
interface Labelled {
  tag: string;
  attributes: Attributes;
  place: Place;
  depth: number;
  text: string;
  imageAlt?: string;
}

/** More than any site has languages. */
const MAX_ALTERNATES = 1000;
/** Leaves room for white space that is folded later. */
const MAX_RAW_TEXT = MAX_TEXT_LENGTH * 4;

/** Each level of `srcdoc` parses its text once more. */
const MAX_FRAME_DEPTH = 3;

/** Gathers a document's facts from the events of htmlparser2. */
export class HtmlHandler {
  private readonly head: Omit<Doc, 'ids' | 'fingerprint'> = { title: null, alternates: [] };
  private readonly ids = new Set<string>();
  private readonly prints = { main: createFingerprinter(), other: createFingerprinter() };
  private readonly outerPlaces: Place[] = [];
  private place = TOP;
  private labelled: Labelled | undefined;
  /** The action of the form that is open, until a field of it is met. */
  private bareForm: string | undefined;
  private lists = 0;
  private hasMain = false;
  private hasTitle = false;

  constructor(
    private readonly links: LinkList,
    private readonly frameDepth = 0,
  ) {}

  get depth(): number {
    return this.outerPlaces.length;
  }

  onopentag(tag: string, attributes: Attributes): void {
    const outer = this.place;
    const isInline = INLINE_TAGS.has(tag);
    if (!isInline) this.print(' ');
    this.outerPlaces.push(outer);
    // Most tags of a long page only style its text.
    if (outer.isInert || (isInline && tag !== 'a' && hasOnlyClass(attributes))) return;
    this.place = placeWithin(outer, tag, attributes);
    if (tag === 'ul' || tag === 'ol') this.place = { ...this.place, list: this.lists++ };
    if (this.place.area === 'main' && !this.place.isUnseen) this.hasMain = true;
    if (attributes.id) this.addId(attributes.id);
    if (tag === 'a' && attributes.name) this.addId(attributes.name);
    if (attributes.name) this.bareForm = undefined;
    this.noteFacts(tag, attributes);

    if (!isLinkingTag(tag) && attributes.style === undefined) return;
    const element: Labelled = { tag, attributes, place: outer, depth: this.depth, text: '' };
    if (tag === 'a' || (tag === 'button' && attributes.formaction !== undefined)) this.startLabelled(element);
    else this.addLinks(element);
  }

  ontext(text: string): void {
    if (this.place.isInert) return;
    this.print(text);
    const { labelled } = this;
    if (!labelled || labelled.text.length > MAX_RAW_TEXT) return;
    labelled.text += text.length > 40 ? text.replace(/\s+/g, ' ') : text;
    if (labelled.text.length > MAX_RAW_TEXT) labelled.text = labelled.text.replace(/\s+/g, ' ');
  }

  onclosetag(tag: string): void {
    if (this.labelled?.depth === this.depth) this.endLabelled();
    if (tag === 'form') this.endForm();
    if (!INLINE_TAGS.has(tag)) this.print(' ');
    this.place = this.outerPlaces.pop() ?? TOP;
  }

  finish(): Doc {
    this.endLabelled();
    const ids = [...this.ids];
    return {
      ...this.head,
      ids: ids.slice(0, MAX_IDS_PER_PAGE),
      fingerprint: this.prints[this.hasMain ? 'main' : 'other'].finish(),
      truncated: ids.length > MAX_IDS_PER_PAGE ? ['ids'] : undefined,
    };
  }

  private print(text: string): void {
    const { area, isUnseen } = this.place;
    if (isUnseen) return;
    if (area === 'main') this.prints.main.add(text);
    else if (area === 'other' && !this.hasMain) this.prints.other.add(text);
  }

  private addId(id: string): void {
    if (this.ids.size <= MAX_IDS_PER_PAGE) this.ids.add(detached(id));
  }

  private noteFacts(tag: string, attributes: Attributes): void {
    const { head, place } = this;
    switch (tag) {
      case 'html':
        head.lang ??= detached(tidy(attributes.lang)) || undefined;
        break;
      case 'title':
        if (this.hasTitle || place.inSvg) break;
        this.hasTitle = true;
        this.startLabelled({ tag, attributes, place, depth: this.depth, text: '' });
        break;
      case 'base':
        if (attributes.href !== undefined && this.frameDepth === 0) this.links.setBase(attributes.href);
        break;
      case 'iframe':
        if (attributes.srcdoc && this.frameDepth < MAX_FRAME_DEPTH)
          new Parser(new HtmlHandler(this.links, this.frameDepth + 1)).end(attributes.srcdoc);
        break;
      case 'link':
        this.noteRelation(attributes);
        break;
      case 'meta':
        if (/^robots$/i.test(attributes.name ?? '') && saysNoindex(attributes.content ?? '')) head.noindex = true;
        if (attributes.content && /^og:image(:url)?$/i.test(attributes.property ?? attributes.name ?? ''))
          head.image ??= this.links.resolve(attributes.content) || undefined;
        break;
      case 'form':
        if (attributes.action && /^(get)?$/i.test(attributes.method ?? '')) this.bareForm = attributes.action;
        break;
      case 'input':
        if (!place.isUnseen && attributes.type?.toLowerCase() === 'password') head.hasPasswordField = true;
        break;
      case 'img':
        if (this.labelled) this.labelled.imageAlt ??= attributes.alt;
        break;
    }
  }

  private endForm(): void {
    const { head, bareForm } = this;
    this.bareForm = undefined;
    if (bareForm === undefined || head.bareForms?.length === MAX_BARE_FORMS) return;
    head.bareForms = [...(head.bareForms ?? []), this.links.resolve(bareForm)];
  }

  private noteRelation({ rel = '', href, hreflang }: Attributes): void {
    const relation = /(?:^|\s)(canonical|alternate)(?:\s|$)/i.exec(rel)?.[1]?.toLowerCase();
    const url = relation && href !== undefined ? this.links.resolve(href) : '';
    if (url === '') return;
    if (relation === 'canonical') this.head.canonical ??= url;
    else if (hreflang !== undefined && this.head.alternates.length < MAX_ALTERNATES) {
      this.head.alternates.push({ lang: detached(tidy(hreflang)), url });
    }
  }

  /** As in a browser, a link that was left open ends where the next begins. */
  private startLabelled(element: Labelled): void {
    this.endLabelled();
    this.labelled = element;
  }

  private endLabelled(): void {
    const element = this.labelled;
    this.labelled = undefined;
    if (element?.tag === 'title') this.head.title = detached(tidy(element.text)) || null;
    else if (element) this.addLinks(element);
  }

  private addLinks({ tag, attributes, place, text, imageAlt }: Labelled): void {
    const references = referencesOf({
      tag,
      attribute: (name) => attributes[name],
      text: () => tidy(text) || tidy(attributes['aria-label'] ?? attributes.alt ?? imageAlt ?? attributes.title),
      isShown: () => !place.isUnseen && !isHidden(tag, attributes),
      isInMedia: () => place.inMedia,
      formMethod: () => place.formMethod,
    });
    for (const reference of references) this.links.add(reference, place);
  }
}

function hasOnlyClass(attributes: Attributes): boolean {
  for (const name in attributes) if (name !== 'class') return false;
  return true;
}
