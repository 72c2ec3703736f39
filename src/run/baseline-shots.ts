import { copyFileSync, existsSync, mkdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Audited } from '../audit/audited.js';
import { codeOf } from '../errors.js';
import type { Baseline } from '../model/baseline.js';
import { signatureKey } from '../model/content/signature.js';
import type { Finding } from '../model/report.js';
import { learnTemplates } from '../model/url/templates.js';
import { screenshotName } from '../store/screenshot-names.js';

// The baseline's screenshots, copied into the report's folder to show a page before and after.

/** A crawl into its baseline's own folder is about to replace them. */
export function copyShotsBeforeOverwrite(baseline: Baseline | undefined, out: string): void {
  if (!baseline || dirname(baseline.path) !== resolve(out)) return;
  for (const key of picturedKeys(baseline)) copyShot(baseline, key, out);
}

/** Gives each new finding about a page the picture of that page, or else of its template. Returns the paths. */
export function attachBaselineShots(report: Audited['report'], baseline: Baseline | undefined, out: string): string[] {
  const keys = baseline ? picturedKeys(baseline) : [];
  if (!baseline || keys.length === 0) return [];
  const urlOf = (key: string): string => baseline.origins[0] + key;
  const templateOf = learnTemplates(Object.keys(baseline.pages ?? {}).map(urlOf));
  const byTemplate = new Map(keys.toReversed().map((key) => [templateOf(urlOf(key)), key]));
  return report.findings.flatMap((finding) => {
    const own = signatureKey(pageOf(finding));
    const past = baseline.pages?.[own];
    if (!past || finding.baseline !== 'new' || finding.severity === 'info') return [];
    const key = past.screenshot ? own : byTemplate.get(templateOf(urlOf(own)));
    const path = key && copyShot(baseline, key, out);
    if (path) finding.baselineScreenshot = { path, url: urlOf(key) };
    return path || [];
  });
}

function picturedKeys({ pages = {} }: Baseline): string[] {
  return Object.keys(pages).filter((key) => pages[key]?.screenshot);
}

function pageOf({ url, evidence }: Finding): string {
  return typeof evidence.page === 'string' ? evidence.page : url;
}

/** Undefined if only the baseline's report.json is at hand, or the folder cannot be written. */
function copyShot({ path, pages, startedAt, projects }: Baseline, key: string, out: string): string | undefined {
  const copy = `screenshots/${screenshotName(`before ${key} ${startedAt}${projects ? pages?.[key]?.screenshot : ''}`)}`;
  const original = join(dirname(path), pages?.[key]?.screenshot as string);
  if (existsSync(join(out, copy))) return copy;
  if (!existsSync(original)) return undefined;
  try {
    mkdirSync(dirname(join(out, copy)), { recursive: true });
    copyFileSync(original, join(out, copy));
    return copy;
  } catch (error) {
    if (codeOf(error)) return undefined;
    throw error;
  }
}
