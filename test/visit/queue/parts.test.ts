import { announce, renew, runningCrawls } from '../../../src/visit/queue/board.js';
import { PolicyKeeper, RemotePolicy } from '../../../src/visit/queue/policy-relay.js';
import { Roster } from '../../../src/visit/queue/roster.js';
import { expect, test } from './support.js';

const PAGE = new URL('https://shop.test/');

test('capacity follows the workers as they join, leave and fall silent', () => {
  const notes: string[] = [];
  const roster = new Roster((text) => notes.push(text));
  const hear = (worker, slots, refusal?) => roster.hear({ type: 'presence', worker, name: worker, slots, refusal });
  hear('a', 6);
  hear('b', 2);
  hear('c', 0, 'is too old.');
  hear('c', 0, 'is too old.');
  expect(roster).toMatchObject({ capacity: 10, refusals: ['Worker c is too old.'] });
  hear('b', 0);
  expect(roster.capacity).toBe(7);
  for (let beats = 0; beats < 6; beats++) roster.beat();
  expect(roster.capacity).toBe(0);
  expect(notes).toEqual(['Worker c is too old.', 'Worker a has gone silent.']);
});

test("a crawl's keys get an expiry, but BullMQ's check for dead workers is not put off", async ({ redis }) => {
  const { client } = redis;
  const key = (name: string) => `rendercrawl:dead:${name}`;
  await announce(client, 'dead', {});
  await client.rpush(key('active'), 'visit-1', 'evicted');
  await client.hset(key('visit-1'), 'data', '{}');
  await client.set(key('stalled-check'), '1', 'PX', 2000);
  expect(await renew(client, 'dead')).toEqual(new Set(['visit-1']));
  expect(await client.pttl(key('visit-1'))).toBeGreaterThan(0);
  expect(await client.pttl(key('stalled-check'))).toBeLessThanOrEqual(2000);

  await client.del(key('brief'));
  expect((await runningCrawls(client)).size).toBe(0);
  expect(await client.keys('*')).toEqual([]);
});

test('a question is asked again until it is answered', async () => {
  const [sent, moves] = [[], []];
  const policy = new RemotePolicy(
    'a',
    (question) => sent.push(question),
    (more) => moves.push(...more),
  );
  const refused = policy.refuse(PAGE);
  policy.beat();
  expect(sent).toHaveLength(1);
  policy.beat();
  expect(sent).toEqual([sent[0], sent[0]]);
  policy.hear({ id: sent[0].id, reason: 'robots', moves: ['https://www.shop.test'] });
  expect([await refused, moves, policy.delays]).toEqual(['robots', ['https://www.shop.test'], 1]);

  const paced = policy.pace(PAGE);
  policy.close();
  await expect(paced).rejects.toThrow('over');
});

test("neither a repeated question nor a dead worker's takes a turn", async () => {
  let turns = 0;
  const answered: string[] = [];
  const keeper = new PolicyKeeper(
    { pace: async () => void turns++, refuse: async () => undefined },
    (worker) => worker !== 'dead',
    ({ id }) => answered.push(id),
  );
  const ask = (worker, id) => keeper.hear({ type: 'pace', worker, id, url: PAGE.href });
  await Promise.all([ask('a', '1'), ask('a', '1'), ask('dead', '2'), ask('b', '3')]);
  expect([turns, answered]).toEqual([2, ['1', '3']]);
});
