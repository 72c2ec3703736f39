import { errorIn, isEmptyAnswer, shapeOf } from '../../../src/model/requests/json-answer.js';
import { expect, test } from '../../support/test.js';

test('an envelope is known by what it lacks, whatever its other keys', () => {
  expect(errorIn({ error: 'internal', grund: 'the pool is empty' })).toBe('the pool is empty');
  expect(errorIn({ status: 'error', hint: 'try the replica' })).toBe('try the replica');
  expect(errorIn({ data: null, errors: [{ message: 'Query read timeout' }] })).toBe('Query read timeout');
});

test('data that is about errors is no envelope', () => {
  expect(errorIn({ error: null, items: [] })).toBeUndefined();
  expect(errorIn({ errors: 3, requests: 80 })).toBeUndefined();
  expect(errorIn({ data: { jug: { id: 1 } }, errors: [{ message: 'no reviews' }] })).toBeUndefined();
});

test('a hollow answer holds nothing, and an empty list is an answer', () => {
  expect([null, {}, { data: { jugs: null } }].map(isEmptyAnswer)).toEqual([true, true, true]);
  expect([[], { data: [] }, { data: { jugs: [] } }, 0].map(isEmptyAnswer)).toEqual([false, false, false, false]);
});

test('a shape has keys and no values, not even those that are used as keys', () => {
  expect(shapeOf({ items: [{ name: 'Jug' }], byMail: { 'ada@example.com': 1 } })).toEqual([
    '.items[]',
    '.byMail',
    '.items[].name',
  ]);
});
