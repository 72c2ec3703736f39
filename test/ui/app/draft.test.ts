import { optionsFromSettings } from '../../../src/options/cat-crawler.js';
import { draftOf, readDraft, settingsOf } from '../../../src/ui/app/form/draft.js';
import { expect, test } from '../../support/test.js';

test('a draft keeps no password, also of a URL that is half typed', () => {
  const kept = {
    'https://ann:hunter2@shop.test:8443/a?b=c@d': 'https://shop.test:8443/a?b=c@d',
    'ann:hunter2@localhost:3000': 'localhost:3000',
    'https://ann:hun@ter2@shop.test': 'https://shop.test',
    'https://ann:hun/ter2@shop.test/': 'https://shop.test/',
    'https://ann:1234@shop.test/': 'https://shop.test/',
    'https://token@shop.test/': 'https://shop.test/',
    'https://ann:hunter2': 'https://ann',
    'localhost:3000/@ann': 'localhost:3000/@ann',
    'http://[::1]:3000/a:b': 'http://[::1]:3000/a:b',
  };
  expect(Object.keys(kept).map((url) => readDraft({ url }).url)).toEqual(Object.values(kept));
});

test('a preset holds the whole form, and only what Start would take', () => {
  const ignore = 'broken-link /old\n[\n  { "cause": "/a/{b} answers 404" },\n  {\n "id": "1f" }\n]';
  const { settings } = settingsOf(readDraft({ device: 'Pixel 7', block: 'analytics', allow: '/run', ignore }));
  expect(optionsFromSettings(settings)).toMatchObject({
    device: 'Pixel 7',
    block: ['analytics'],
    allow: ['/run'],
    ignore: [{ rule: 'broken-link', url: '/old' }, { cause: '/a/{b} answers 404' }, { id: '1f' }],
  });
  expect(settingsOf(readDraft(draftOf('', settings))).settings).toEqual(settings);
  expect(Object.keys(settingsOf(readDraft({ concurrency: '65', ignore: '{"colour": 1}' })).problems)).toEqual([
    'concurrency',
    'ignore',
  ]);
});
