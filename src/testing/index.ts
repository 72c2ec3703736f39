// `rendercrawl/test`: the verdict of a crawl, inside a Playwright test.
import { type BrowserContext, test as base, expect as baseExpect, type Page } from '@playwright/test';
import { expectationsFor } from '../audit/page/index.js';
import type { Finding } from '../model/report.js';
import { programLayer } from '../options/layers.js';
import { check } from '../options/parse.js';
import { auditSchema, type OptionsInput } from '../options/schema.js';
import { readAsset } from '../package.js';
import { printable } from '../text/printable.js';
import { type Health, healthOf } from './health.js';
import { STEP_WATCHER } from './steps.js';
import { WatchedPage } from './watched-page.js';

/** As in the config file. */
export type HealthSettings = Pick<OptionsInput, 'failOn' | 'rules' | 'ignore' | 'expect'>;

const settingsSchema = auditSchema.pick({ failOn: true, rules: true, ignore: true, expect: true }).strict();
/** For Playwright's timeout of 0, which means none: a page that stays blank must still get its verdict. */
const LONGEST_WAIT_MS = 60_000;

const watched = new WeakMap<Page, { page: WatchedPage; settings: HealthSettings }>();

/** Watches every page of a context from its next navigation on. The `test` of this module does so for its own. */
export async function watch(context: BrowserContext, settings: HealthSettings = {}): Promise<void> {
  check(settingsSchema, programLayer(settings));
  const add = (page: Page): void =>
    void watched.set(page, { page: watched.get(page)?.page ?? new WatchedPage(page), settings });
  context.pages().forEach(add);
  context.on('page', add);
  await context.addInitScript(readAsset('in-page-guest.js'));
  await context.addInitScript(STEP_WATCHER);
}

export const test = base.extend<{ rendercrawl: HealthSettings }>({
  rendercrawl: [{}, { option: true }],
  context: async ({ context, rendercrawl }, use) => {
    await watch(context, rendercrawl);
    await use(context);
  },
});

export const expect = baseExpect.extend({
  /** Waits for the page to settle, and passes if it has no finding at or above `failOn`. `timeout` is in ms. */
  async toBeHealthy(target: Page, { timeout, ...own }: HealthSettings & { timeout?: number } = {}) {
    const { page, settings } = watchedAs(target);
    check(settingsSchema, programLayer(own));
    const options = settingsSchema.parse(combined(settings, own));
    const timeoutMs = (timeout ?? this.timeout) || LONGEST_WAIT_MS;
    try {
      const outcome = await page.read(timeoutMs, (url) => expectationsFor(url, options));
      const followsStep = outcome.visit.render ? await page.steps.followerTest() : () => false;
      const health = healthOf(outcome, options, followsStep);
      const pass = health.failing.length === 0;
      if (pass === this.isNot) await attachEvidence(page, health, outcome.visit.failure === undefined);
      const hint = this.utils.matcherHint('toBeHealthy', 'page', '', { isNot: this.isNot });
      const message = () => `${hint}\n\n${describe(outcome.visit.url, health.failing)}`;
      return { name: 'toBeHealthy', pass, message };
    } finally {
      await page.restore();
    }
  },
});

function watchedAs(target: Page): { page: WatchedPage; settings: HealthSettings } {
  const found = watched.get(target);
  if (found) return found;
  throw new Error(
    'toBeHealthy() needs a watched Page. Import `test` from "rendercrawl/test", or call watch(context) on a context of your own.',
  );
}

function combined(shared: HealthSettings, own: HealthSettings): HealthSettings {
  return {
    failOn: own.failOn ?? shared.failOn,
    rules: { ...shared.rules, ...own.rules },
    ignore: [shared.ignore ?? [], own.ignore ?? []].flat(),
    expect: [shared.expect ?? [], own.expect ?? []].flat(),
  };
}

async function attachEvidence(page: WatchedPage, { findings, pointer }: Health, canDraw: boolean): Promise<void> {
  const info = base.info();
  const body = JSON.stringify(findings, undefined, 2);
  await info.attach('rendercrawl-findings', { body, contentType: 'application/json' });
  const screenshot = canDraw && (await page.screenshot(pointer));
  if (screenshot) await info.attach('rendercrawl-screenshot', { body: screenshot, contentType: 'image/png' });
}

function describe(url: string, failing: Finding[]): string {
  if (failing.length === 0) return `${url} is healthy.`;
  const lines = failing.map(({ severity, rule, message }) => `  ${severity} ${rule}: ${printable(message)}`);
  return [`${url} is not healthy:`, ...lines].join('\n');
}
