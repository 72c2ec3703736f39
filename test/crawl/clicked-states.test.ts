import { ClickedStates } from '../../src/crawl/clicked-states.js';
import type { Entry } from '../../src/store/store.js';
import { at } from '../support/facts.js';
import { expect, test } from '../support/test.js';

test('of the states that presses write into the address, only the first of a new screen is followed', () => {
  const states = new ClickedStates([{ url: at('/'), action: 'crawl' } as Entry]);
  const packed = (screen: string, letter: string) => `/#${screen}&state=${letter.repeat(60)}`;
  const kept = ['/?id=7', '/?app=mail&folder=sent', packed('charts', 'a')];
  const dropped = ['/?sort=name&page=2', '/#owner=ann&order=1,asc', packed('charts', 'b')];
  const links = [...kept, ...dropped].map((path) => ({ url: at(path), kind: 'click' as const, text: '' }));
  expect(states.sift(links).map(({ url }) => url)).toEqual(kept.map((path) => at(path)));
});
