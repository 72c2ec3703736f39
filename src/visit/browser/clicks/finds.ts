import { isAsset, type Link } from '../../../model/link.js';
import type { Step } from '../../../model/step.js';
import { isOtherScreen, parametersOf } from '../../../model/url/url.js';
import type { Sight } from '../protocol.js';
import { linkKey } from '../reading/link-lists.js';

/** Enough to show that the results lead somewhere. */
const MAX_RESULTS = 3;

/** The links and routes that the steps on one page have turned up. */
export class Finds {
  readonly links: Link[] = [];
  private readonly known = new Set<string>();

  constructor(private readonly url: string) {}

  /** Takes in what the step revealed, and returns the URLs that are new. */
  after(step: Step, before: Sight, sight: Sight): string[] {
    const { routes, hasMoved, reading } = sight;
    const count = this.links.length;
    // What a control that acts leads to may be the act itself, or a record that was never made.
    if (step.purpose === 'commits') this.pass(reading.links);
    else if (isQuery(step)) this.keepResults(step, reading.links);
    else {
      const inNavigation = step.purpose === 'navigates' || undefined;
      const isFilter = step.purpose === 'filters' || this.onlyNarrows(step, before, sight);
      const wanted = routes.filter((url) => !isFilter || isOtherScreen(url, this.url));
      this.keep(wanted.map((url) => ({ url, kind: 'click', text: step.label, inNavigation })));
      if (!hasMoved) this.keep(reading.links.filter(({ kind }) => kind !== 'click' && kind !== 'refresh'));
    }
    return this.links.slice(count).map(({ url }) => url);
  }

  /** It has changed the address, and shows no other heading or link for it. That state has been judged as a step. */
  private onlyNarrows({ purpose, role }: Step, before: Sight, { reading }: Sight): boolean {
    if (reading.url === before.reading.url || purpose !== 'other' || role === 'tab') return false;
    const texts = new Set(before.reading.view.blocks.map(({ text }) => text));
    const hasNewHeading = reading.view.blocks.some((block) => block.role === 'heading' && !texts.has(block.text));
    return !hasNewHeading && this.knowsAll(reading.links.filter(({ url }) => isOtherScreen(url, this.url)));
  }

  /** A few of the new links, those with the word first. */
  keepResults({ gesture, value = '' }: Step, links: Link[]): void {
    // One script may serve every page. The links that sort or page the results repeat the word.
    const leavesSearch = ({ url }: Link): boolean =>
      gesture === 'search' && !parametersOf(new URL(url)).some(([, given]) => given === value);
    const isResult = (link: Link): boolean =>
      link.kind === 'anchor' &&
      !link.inNavigation &&
      !this.known.has(linkKey(link)) &&
      (isOtherScreen(link.url, this.url) || leavesSearch(link));
    const matches = ({ text }: Link): number => Number(text.toLowerCase().includes(value.toLowerCase()));
    const results = links.filter(isResult).sort((a, b) => matches(b) - matches(a));
    this.keep(results.slice(0, MAX_RESULTS).map((link) => ({ ...link, kind: 'click' })));
    this.pass(links);
  }

  keep(links: Link[]): void {
    for (const link of links) {
      if (!isAsset(link.kind) && !this.known.has(linkKey(link))) this.links.push(link);
      this.known.add(linkKey(link));
    }
  }

  /** Knows them from now on, without following them. */
  pass(links: Link[]): void {
    for (const link of links) this.known.add(linkKey(link));
  }

  knowsAll(links: Link[]): boolean {
    return links.every((link) => isAsset(link.kind) || this.known.has(linkKey(link)));
  }
}

/** It asks the site for other records, with a field. */
export function isQuery({ purpose, gesture, hasFields }: Step): boolean {
  return purpose === 'filters' && (gesture === 'search' || gesture === 'choose' || hasFields === true);
}
