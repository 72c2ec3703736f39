import { isLanguageTag, withoutLanguage } from '../../../src/model/url/language.js';
import { expect, test } from '../../support/test.js';

test('tells language tags from short words', () => {
  const tags = ['en', 'DE', 'pt-BR', 'en_us', 'zh-Hans', 'zh-Hant-TW', 'es-419', 'fil', 'my-MM'];
  const words = ['go', 'my', 'to-do', 'api', 'v2', 'js', 'us', 'en-xx', 'no-code', ''];
  expect([...tags, ...words].filter(isLanguageTag)).toEqual(tags);
});

test('drops only a leading language', () => {
  expect(['/fr/jobs/1', '/fr', '/jobs/fr', '/my/jobs', '/'].map(withoutLanguage)).toEqual([
    '/jobs/1',
    '/',
    '/jobs/fr',
    '/my/jobs',
    '/',
  ]);
});
