import { expect, test } from '@playwright/test';
import { learnTemplates } from '../../../src/model/url/templates.js';

const ORIGIN = 'https://example.com';
const NAMES = ['ann', 'bob', 'cy', 'dee', 'eve', 'flo', 'gus', 'hal', 'ida'];

function templatesOf(...paths: string[]): string[] {
  const urls = paths.map((path) => ORIGIN + path);
  const templateOf = learnTemplates(urls);
  return [...new Set(urls.map((url) => templateOf(url).slice(ORIGIN.length)))];
}

test('tells records from sections', () => {
  expect(templatesOf('/', '/shop/7', '/fr/shop/8/', '/shop/item-9', '/shop/cart')).toEqual([
    '/',
    '/shop/:id',
    '/shop/cart',
  ]);
  expect(templatesOf('/', ...NAMES.map((name) => `/team/${name}`), '/team/ann/posts')).toEqual([
    '/',
    '/team/:slug',
    '/team/:slug/posts',
  ]);
  expect(templatesOf('/app/', ...NAMES.map((name) => `/app/${name}`))).toHaveLength(NAMES.length + 1);
  expect(templatesOf('/', '/#/users', '/#/users/12')).toEqual(['/', '/#/users', '/#/users/:id']);
  expect(templatesOf('/', '/w/Help:Links', ...NAMES.map((name) => `/w/Talk:${name}`))).toEqual([
    '/',
    '/w/Help:Links',
    '/w/Talk::slug',
  ]);
});

test('a query makes a template by the screen that it chooses, not by its order or its record', () => {
  expect(templatesOf('/list', '/list?sort=name&page=2', '/list?utm_source=x&returnto=/a')).toEqual(['/list']);
  expect(templatesOf('/?id=1&do=edit', '/?do=edit&id=2', '/?do=view&id=1')).toEqual(['/?do=edit&id', '/?do=view&id']);
});
