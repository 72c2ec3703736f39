import { layersFor } from '../../src/cli/target.js';
import { flagLayer, programLayer } from '../../src/options/layers.js';
import { parseOptions } from '../../src/options/parse.js';
import { expect, test } from '../support/test.js';

test("a target on the command line takes of the config's server only what applies to it", async ({ serve, dir }) => {
  const [own, other] = [await serve({}), await serve({})];
  const config = { urls: [own.url('/shop/')], startCommand: 'serve', apiProxy: ['/api=http://localhost:1'] };
  const aim = async (url: string, flags = {}) =>
    parseOptions(...(await layersFor([url], [programLayer(config), programLayer({}), flagLayer(flags)])));

  expect((await aim(dir)).apiProxy).toEqual(config.apiProxy);
  expect(await aim(other.origin)).toMatchObject({ urls: [other.url('/shop/')], apiProxy: [] });
  for (const url of [dir, own.origin, other.origin, 'https://site.test'])
    expect((await aim(url)).startCommand).toBeUndefined();
  expect((await aim(other.origin, { 'start-command': 'mine' })).startCommand).toBe('mine');
  await own.close();
  expect(await aim(own.url('/shop/cart'))).toMatchObject({ startCommand: 'serve', urls: [own.url('/shop/cart')] });
});
