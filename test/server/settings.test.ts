import { readSettings } from '../../src/server/settings.js';
import { expect, test } from '../support/test.js';

test('a server for this machine alone needs no token and may crawl anything', () => {
  expect(readSettings({})).toMatchObject({ host: '127.0.0.1', port: 8080, token: undefined, allowedRanges: undefined });
  for (const host of ['localhost', '::1', '[::1]']) expect(readSettings({ host }).allowedRanges).toBeUndefined();
});

test('any other server needs a token, and keeps crawls to public addresses', () => {
  for (const flags of [{ host: '0.0.0.0' }, { host: '::' }, { host: '127.0.0.2' }, { 'public-name': ['crawl.test'] }]) {
    expect(() => readSettings(flags)).toThrow(/needs a token.*RENDERCRAWL_TOKEN/);
    expect(() => readSettings({ ...flags, token: '' })).toThrow(/not empty/);
    expect(readSettings({ ...flags, token: 't' }).allowedRanges).toEqual([]);
    expect(readSettings({ ...flags, token: 't', 'allow-private': true }).allowedRanges).toBeUndefined();
  }
});

test('a bad flag is named', () => {
  expect(() => readSettings({ port: '70000' })).toThrow('--port (or PORT) must be at most 65535');
  expect(() => readSettings({ port: 'http' })).toThrow('--port (or PORT) must be a number');
  expect(() => readSettings({ 'max-running': '0' })).toThrow('--max-running must be 1 or more');
  expect(() => readSettings({ host: '' })).toThrow('--host must be a host name or an IP address');
  expect(() => readSettings({ 'allow-address': ['intranet'] })).toThrow('--allow-address must be an IP address');
});
