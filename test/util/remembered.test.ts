import { expect, test } from '@playwright/test';
import { remembered } from '../../src/util/remembered.js';

test('a result is computed once for each key, even if it is undefined, until there are too many', () => {
  const asked = [];
  const look = remembered(
    (word) => {
      asked.push(word);
      return word === 'b' ? undefined : word.length;
    },
    2,
    (word) => word.toLowerCase(),
  );
  expect(['a', 'b', 'A', 'b', 'cc', 'a'].map(look)).toEqual([1, undefined, 1, undefined, 2, 1]);
  expect(asked).toEqual(['a', 'b', 'cc', 'a']);
});
