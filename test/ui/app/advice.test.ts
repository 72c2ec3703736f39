import { SKIP_REASONS } from '../../../src/model/target.js';
import { explainSkip } from '../../../src/report/helpers/skip-advice.js';
import { inFormWords } from '../../../src/ui/app/advice.js';
import { expect, test } from '../../support/test.js';

test('a message names controls in place of flags, and drops advice that the form cannot follow', () => {
  const said = {
    'It answers 401. Sign in with --login, --header or --basic-auth.':
      'It answers 401. Sign in with "Headers" or "Basic authentication".',
    'It did not answer. Check the server, or raise --timeout.':
      'It did not answer. Check the server, or raise "Page timeout".',
    'The crawl stopped at --max-time. Add --resume to go on.':
      'The crawl stopped at its "max time" setting. Crawl again.',
    'A dialog was declined. --consent chooses another answer.': 'A dialog was declined.',
    'Menus were met. Add --click to find more.': 'Menus were met. Turn on "Press buttons and tabs" to find more.',
    'http://shop.test/a--b answers 404': 'http://shop.test/a--b answers 404',
  };
  expect(Object.keys(said).map((text) => inFormWords(text))).toEqual(Object.values(said));
  expect(
    Object.keys(SKIP_REASONS)
      .map((reason) => inFormWords(explainSkip(reason)))
      .join(),
  ).not.toContain('--');
});
