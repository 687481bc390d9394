// One writer's calls take effect in their order, whatever has to be waited for on the way.
import { setTimeout as sleep } from 'node:timers/promises';
import { GunError, SEA } from '@x/gun';
import { barePeer, recorder, tcpProxy, tempDir } from '@x/testkit';
import { describe, expect, test } from 'vitest';
import { documentAt, documentOf, link, seed } from './link-support.js';
import { fieldsOf, ourClient, ourGun, ourRelay } from './support.js';
import { eventsOf, fieldsAt } from './sync-support.js';

const PEER = { until: 'peer' };
const pair = await SEA.pair();

/** Each opens a database, and gives the call that keeps a guard busy. */
const BUSY = {
  'a slow guard'(options) {
    const gun = ourGun({ ...options, guards: [{ write: ({ soul }) => (soul === 'slow' ? sleep(30) : undefined) }] });
    return [gun, () => gun.get('slow').put({ n: 1 })];
  },
  'a guard that is always async'(options) {
    return [ourGun({ ...options, guards: [{ write: () => sleep(2) }] }), () => {}];
  },
  'a guard that reads the graph'(options) {
    const gun = ourGun({
      ...options,
      guards: [{ write: async () => void (await gun.get('rules').get('open').read()) }],
    });
    return [gun, () => {}];
  },
  async "another's signed write"(options) {
    const author = await ourRelay({ file: false });
    await author.gun.user().auth(pair);
    await author.gun.user().write({ n: 1 });
    const { put } = await (await barePeer(author.url)).ask({ get: { '#': `~${pair.pub}` } });
    const gun = ourGun(options);
    return [gun, () => gun.on('in', { put })];
  },
  async 'its own signed write'(options) {
    const gun = ourGun(options);
    await gun.user().auth(pair);
    return [gun, () => gun.user().put({ n: 1 })];
  },
};

describe.each(Object.keys(BUSY))('behind %s', (name) => {
  describe.each([
    ['in memory', () => ({})],
    ['on disk', () => ({ file: tempDir() })],
  ])('%s', (_, options) => {
    test('deleted fields stay gone', async () => {
      const [gun, occupy] = await BUSY[name](options());
      const card = gun.get('order').get('card');
      await card.write({ number: 4242 });
      occupy();
      card.put(null);
      await card.write({ name: 'Ada' });
      expect(fieldsOf(await card.read())).toEqual({ name: 'Ada' });
    });

    test('every kind of read sees the writes before it', async () => {
      const [gun, occupy] = await BUSY[name](options());
      const doc = gun.get('doc');
      await doc.write({ a: 0 });
      occupy();
      doc.put({ a: 1, b: { c: 2 } });
      const reads = [doc.get('a').read(), new Promise((done) => doc.get('b').get('c').once(done)), doc.list()];
      expect(await Promise.all(reads)).toMatchObject([
        1,
        2,
        [
          ['a', 1],
          ['b', { c: 2 }],
        ],
      ]);
    });
  });
});

test('writes to different souls reach the relay in call order', async () => {
  const relay = await ourRelay();
  await seed(relay.url, { users: { u7: link('user-7') } });
  const proxy = await tcpProxy(relay.url, { latencyMs: 10 });
  const gun = ourClient(proxy.url, { file: tempDir() });
  await gun.user().auth(pair);
  const steps = recorder();
  for (const soul of ['user-7', 'plain', `~${pair.pub}`, 'other/a/b', 'last'])
    relay.gun.get(soul).get('step').on(steps);
  gun.get('users').get('u7').put({ step: 1 });
  gun.get('plain').put({ step: 2 });
  gun.user().put({ step: 3 });
  gun.get('other').get('a').get('b').put({ step: 4 });
  gun.get('last').put({ step: 5 });
  expect(await steps.until(5)).toEqual([1, 2, 3, 4, 5]);
});

describe('a rule that reads the graph', () => {
  /** Anyone may make a team. Only its members may write its issues. */
  async function teamRelay() {
    const relay = await ourRelay({
      access: {
        authenticate: ({ token }) => ({ id: token }),
        async write({ identity, soul }) {
          const [kind, team] = soul.split(':');
          const isAllowed = kind !== 'issue' || (await relay.gun.get(`team:${team}`).get(identity.id).read());
          await sleep(5);
          return isAllowed === true;
        },
      },
    });
    return relay;
  }

  test.each(['online', 'from the outbox, after a restart'])("sees the writer's earlier writes: %s", async (when) => {
    const { url } = await teamRelay();
    const proxy = await tcpProxy(url);
    const options = { token: 'ada', file: tempDir() };
    if (when !== 'online') proxy.cut();
    let gun = ourClient(proxy.url, options);
    await gun.get('hello').read();
    const teams = ['a', 'b', 'c'];
    for (const team of teams) {
      gun.get(`team:${team}`).put({ ada: true });
      gun.get(`issue:${team}`).put({ title: team });
    }
    if (when !== 'online') {
      await gun.close();
      proxy.restore();
      gun = ourClient(proxy.url, options);
    }
    const refusals = eventsOf(gun, 'refused');
    await gun.synced();
    expect(refusals.all).toEqual([]);
    for (const team of teams)
      expect(await documentAt(url, [`issue:${team}`], { token: 'bo' })).toEqual({ title: team });
  });

  test('sees that the writer has just left, and not that it joins later', async () => {
    const { url } = await teamRelay();
    const gun = ourClient(url, { token: 'ada' });
    await gun.get('team:a').write({ ada: true });
    const writes = [
      gun.get('team:a').write({ ada: false }),
      gun.get('issue:a').write({ early: 1 }),
      gun.get('team:a').write({ ada: true }),
      gun.get('issue:a').write({ late: 1 }),
    ];
    const codes = (await Promise.allSettled(writes)).map(({ reason }) => reason?.code);
    expect(codes).toEqual([undefined, 'WRITE_DENIED', undefined, undefined]);
  });

  test('that is slow for one writer does not hold up another', async () => {
    const [asked, verdict] = [recorder(), recorder()];
    async function write({ soul }) {
      if (soul !== 'slow') return true;
      asked();
      return (await verdict.until(1))[0];
    }
    const { url } = await ourRelay({ access: { write } });
    const slow = ourClient(url).get('slow').write({ n: 1 });
    await asked.until(1);
    await seed(url, { quick: { n: 1 } });
    expect(await fieldsAt(url, 'quick')).toEqual({ n: 1 });
    verdict(true);
    await slow;
  });
});

test.each(['CLOSED_THREAD', 'BUSY_ROOM', 'TIMEOUT_POLICY', 'STORE_CLOSED_TODAY'])(
  "a guard's own code %s refuses a write once, and it is rolled back",
  async (code) => {
    const judged = recorder();
    const write = ({ field }) => {
      if (field !== 'reply') return;
      judged();
      throw new GunError(code, 'No more replies');
    };
    const { url } = await ourRelay({ guards: [{ write }] });
    await seed(url, { thread: { title: 'Old' } });
    const gun = ourClient(url, { file: tempDir() });
    const refusals = eventsOf(gun, 'refused');
    const outcome = recorder();
    gun.get('thread').put({ reply: 'Me too' }, outcome, PEER);
    await Promise.race([outcome.until(1), judged.until(2)].map((wait) => wait.catch(() => {})));
    expect(outcome.values).toMatchObject([{ code }]);
    await gun.synced();
    expect([judged.all.length, refusals.all.length]).toEqual([1, 1]);
    expect(await documentOf(gun.get('thread'))).toEqual({ title: 'Old' });
  },
);

describe.each([
  ['in memory', () => ({})],
  ['on disk', () => ({ file: tempDir() })],
])('a listener that writes, %s', (_, options) => {
  const STEPS = 2000;

  test('runs every step of a long sequence, in order', async () => {
    const step = ourGun(options()).get('job').get('step');
    const steps = recorder();
    step.on((n) => {
      steps(n);
      if (n < STEPS) step.put(n + 1);
    });
    await step.read();
    step.put(1);
    expect(await steps.until(STEPS, 10_000)).toEqual(Array.from({ length: STEPS }, (_, n) => n + 1));
  });

  test('adds an item for each that it hears', async () => {
    const items = ourGun(options()).get('items');
    const heard = recorder();
    items.map().on(({ n }) => {
      heard(n);
      if (n < STEPS) items.set({ n: n + 1 });
    });
    await items.read();
    items.set({ n: 1 });
    await heard.until((n) => n === STEPS, 10_000);
    expect(await items.list()).toHaveLength(STEPS);
  });

  test('marks each item that it hears', async () => {
    const items = ourGun(options()).get('items');
    const marked = recorder();
    await items.write(Object.fromEntries(Array.from({ length: STEPS }, (_, n) => [n, { n }])));
    items.map().on(function (item, key) {
      if (item.seen) marked(key);
      else this.put({ seen: true });
    });
    expect(new Set(await marked.until(STEPS, 10_000)).size).toBe(STEPS);
  });

  test('lets the event loop turn, even if it would never stop', async () => {
    const step = ourGun(options()).get('job').get('step');
    const ending = recorder();
    let hasTurned = false;
    step.on((n) => {
      if (n === 1) setTimeout(() => (hasTurned = true));
      if (n >= STEPS && (hasTurned || n === 200_000)) ending(hasTurned);
      else step.put(n + 1);
    });
    await step.read();
    step.put(1);
    expect(await ending.until(1, 10_000)).toEqual([true]);
  });
});
