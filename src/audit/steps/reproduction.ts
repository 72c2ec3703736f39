import { controlName, type Locator, lastStepOf, type Step } from '../../model/step.js';
import type { Breakage } from './judge.js';

const HEALTHY = 'await expect(page).toBeHealthy();';

/** A Playwright test that takes the steps, and fails for as long as the last is broken. */
export function reproductionOf(url: string, steps: Step[], { evidence }: Breakage, isSignedIn: boolean): string {
  const actions = steps.map(linesFor);
  const last = actions.pop() ?? [];
  const snapshot = "page.locator('body').ariaSnapshot()";
  const ending =
    evidence.effect === 'none'
      ? [`const before = await ${snapshot};`, ...last, `await expect.poll(() => ${snapshot}).not.toBe(before);`]
      : [...last, ...checksFor(evidence)];
  const body = [
    ...(isSignedIn ? ['// Sign in first, as the crawl did.'] : []),
    `await page.goto(${literal(url)});`,
    `${HEALTHY} // waits for the page to start`,
    ...actions.flat(),
    ...ending,
  ];
  return [
    "import { expect, test } from 'rendercrawl/test';",
    '',
    `test(${literal(`${controlName(lastStepOf({ steps }))} works`)}, async ({ page }) => {`,
    ...body.map((line) => `  ${line}`),
    '});',
  ].join('\n');
}

/** On its own, a page with a small loader or one odd line passes for healthy. */
function checksFor({ loader, text, placeholders, request, exception }: Breakage['evidence']): string[] {
  const { status } = (request ?? {}) as { status?: number };
  const isRefusal = !exception && Number(status) >= 400 && Number(status) < 500;
  const healthy = placeholders || isRefusal ? "await expect(page).toBeHealthy({ failOn: 'warning' });" : HEALTHY;
  const words = loader ?? text;
  if (typeof words !== 'string' || exception) return [healthy];
  const isSelector = loader !== undefined && /^[a-z][a-z\d-]*([.#][\w-]+)?$/.test(words);
  return [
    healthy,
    `await expect(page.${isSelector ? 'locator' : 'getByText'}(${literal(words)}).first()).toBeHidden();`,
  ];
}

function linesFor({ gesture, locator, value = '', fills = [], submitter }: Step): string[] {
  const control = locate(locator);
  const actions = {
    click: ['click()'],
    follow: ['click()'],
    hover: ['hover()'],
    search: [`fill(${literal(value)})`, "press('Enter')"],
    choose: [`selectOption({ label: ${literal(value)} })`],
  }[gesture];
  return [
    ...fills.map((fill) => `${locate(fill.locator)}.fill(${literal(fill.value)})`),
    ...actions.map((action) => `${control}.${action}`),
    ...(submitter ? [`${locate(submitter)}.click()`] : []),
  ].map((line) => `await ${line};`);
}

function locate(locator: Locator = { css: 'body' }): string {
  if ('css' in locator) return `page.locator(${literal(locator.css)})`;
  const { role, name, nth } = locator;
  const place = nth > 0 ? `.nth(${Number(nth)})` : '.first()';
  return `page.getByRole(${literal(role)}, { name: ${literal(name)}, exact: true })${place}`;
}

/** A site's text stays text. */
function literal(text: string): string {
  return `'${JSON.stringify(String(text)).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}
