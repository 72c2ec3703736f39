import type { FullConfig, Reporter, Suite } from '@playwright/test/reporter';

/** Ends the run with one plain line that a log reader can rely on. */
export default class CountReporter implements Reporter {
  private suite?: Suite;
  private errorsOutsideTests = 0;

  onBegin(_config: FullConfig, suite: Suite): void {
    this.suite = suite;
  }

  onError(): void {
    this.errorsOutsideTests++;
  }

  async onExit(): Promise<void> {
    const outcomes = this.suite?.allTests().map((test) => test.outcome()) ?? [];
    const count = (...wanted: string[]) => outcomes.filter((outcome) => wanted.includes(outcome)).length;
    const failed = count('unexpected', 'flaky') + this.errorsOutsideTests;
    const skipped = count('skipped') > 0 ? `, ${count('skipped')} skipped` : '';
    console.log(`${count('expected')} passed, ${failed} failed${skipped}`);
  }
}
