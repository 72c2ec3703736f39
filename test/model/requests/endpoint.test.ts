import { isRepeatOf } from '../../../src/model/requests/endpoint.js';
import { request } from '../../support/pages.js';
import { expect, test } from '../../support/test.js';

const follows = (earlier, later) => isRepeatOf(request(earlier, { status: 200 }), request(later));

test('a new cursor makes a sequel, and another question does not', () => {
  expect(follows('/jobs', '/jobs?index=7')).toBe(true);
  expect(follows('/events?since=2026-01-01T10%3A00', '/events?since=2026-01-01T10%3A01')).toBe(true);
  expect(follows('/tasks?status=done', '/tasks?status=failed')).toBe(false);
  expect(follows('/tasks?data=%7B%22is%22%3A%22done%22%7D', '/tasks?data=%7B%22is%22%3A%22new%22%7D')).toBe(false);
});
