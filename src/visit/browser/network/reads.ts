import { isReadingPost, MUTATION } from '../../../model/requests/reading-posts.js';
import type { Step, Stop } from '../../../model/step.js';
import { maySaveSetting, namesSetting } from '../../../model/unsafe/settings.js';
import { callsCommand } from '../../../model/unsafe/urls.js';
import { urlMatcher } from '../../../model/url/patterns.js';
import type { BrowserSettings } from '../settings.js';
import { bodyOf, type HeldRequest } from './relay.js';
import { READING_METHOD } from './sent.js';

/** Scripts send a GET by these. */
const MAY_SAVE = /^(XHR|Fetch|Image|Ping)$/;
/** A page does as well without a picture or a font. */
const IS_MISSED = /^(XHR|Fetch|EventSource|Script|Stylesheet|Document)$/;
const CODE = /^(Script|Stylesheet|Font)$/;
const CODE_FILE = /\.([cm]?[jt]sx?|vue|svelte|css|woff2?|[ot]tf)$/i;
const PICTURE_FILE = /\.(avif|gif|jpe?g|png|svg|webp)$/i;
const MAX_STOPS = 20;

/** Tells the requests that only read, in a tab whose controls are being pressed. */
export class Reads {
  /** Since the last step began. */
  stops: Stop[] = [];
  /** For good, once a control that acts has been pressed: its write may be any GET, and at any later time. */
  isSealed = false;
  private step?: Step;
  /** When signed in: by path, the parameters that this page had sent before the first click. */
  private readonly asked = new Map<string, Set<string>>();

  constructor(private readonly settings: BrowserSettings) {}

  begin(step: Step): void {
    this.step = step;
    this.stops = [];
    this.isSealed ||= step.purpose === 'commits';
  }

  noteAsked(url: URL, isMain: boolean): void {
    if (!this.settings.options.click || !this.settings.access.session.isSignedIn) return;
    if (isMain) this.asked.clear();
    const known = this.asked.get(url.origin + url.pathname) ?? new Set();
    for (const parameter of url.searchParams) known.add(parameter.join('='));
    this.asked.set(url.origin + url.pathname, known);
  }

  allows(request: HeldRequest, resourceType: string, url: URL): boolean {
    if (resourceType === 'Document') return false;
    if (this.isSealed) return request.method === 'GET' && isStaticFile(resourceType, url);
    const typed = this.step?.gesture === 'search' ? this.step.value : undefined;
    const reads = READING_METHOD.test(request.method)
      ? !MUTATION.test(url.searchParams.get('query') ?? '')
      : request.method === 'POST' && isReadingPost(url, bodyOf(request)?.toString(), typed);
    return reads && !this.savesSetting(resourceType, url) && !this.commands(resourceType, url);
  }

  noteStop({ method }: HeldRequest, resourceType: string, { origin, pathname }: URL): void {
    if (IS_MISSED.test(resourceType) && this.stops.length < MAX_STOPS)
      this.stops.push({ kind: 'request', method, url: origin + pathname, after: [] });
  }

  /** An application that needs no sign-in may still be run by its buttons, and by GET. */
  private commands(resourceType: string, url: URL): boolean {
    const { step, settings } = this;
    if (!/^(XHR|Fetch)$/.test(resourceType) || !settings.isOwn(url) || step?.gesture === 'follow') return false;
    return callsCommand(url, step?.isOnRecord ? step.label : undefined) && !urlMatcher(settings.options.allow)(url);
  }

  private savesSetting(resourceType: string, url: URL): boolean {
    const { access, options, isOwn } = this.settings;
    if (!access.session.isSignedIn || !isOwn(url) || !MAY_SAVE.test(resourceType)) return false;
    // The page behind a link has been loaded, and has asked for the same then.
    if (this.step?.gesture === 'follow' || urlMatcher(options.allow)(url)) return false;
    const asksAgain = this.step?.purpose === 'filters' || this.step?.purpose === 'pages';
    return (asksAgain ? namesSetting : maySaveSetting)(url, this.asked.get(url.origin + url.pathname));
  }
}

function isStaticFile(resourceType: string, { pathname, search }: URL): boolean {
  if (CODE.test(resourceType)) return CODE_FILE.test(pathname);
  return resourceType === 'Image' && search === '' && PICTURE_FILE.test(pathname);
}
