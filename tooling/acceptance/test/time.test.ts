import { memoryStore } from '@x/gun';
import { freePort, gunUrl, recorder, tempDir } from '@x/testkit';
import { lacksChromium } from '@x/testkit/browser';
import { describe, expect, test } from 'vitest';
import { ourScript, site, start } from './browser-support.js';
import { fieldsOf, ourClient, ourGun, ourRelay } from './support.js';
import { clockedClient, connectionIs } from './sync-support.js';
import { acked, fill, listed, numbers, shows, valuesIn } from './time-support.js';

const newTimeline = (options) =>
  ourGun({ store: memoryStore(), ...options })
    .get('feed')
    .time();
const done = (timeline) => new Promise((resolve) => timeline.done(resolve));

describe('writing', () => {
  test('files a record under its UTC millisecond, and leaves the node itself alone', async () => {
    const gun = ourGun();
    gun.get('feed').put({ title: 'Feed' });
    const { key } = gun
      .get('feed')
      .time()
      .set('x', null, { at: new Date('2024-02-29T09:30:00.005Z') });
    let node = await gun.get('feed:years').read();
    let soul = 'feed';
    for (const part of ['2024', '02', '29', '09', '30', '00', '005']) {
      soul += `:${part}`;
      expect(fieldsOf(node)).toEqual({ [part]: { '#': soul } });
      node = await gun.get(soul).read();
    }
    expect(fieldsOf(node)).toEqual({ [key]: 'x' });
    expect(fieldsOf(await gun.get('feed').read())).toEqual({ title: 'Feed' });
  });

  test('an insert skips the buckets that exist', async () => {
    const gun = ourGun({ store: memoryStore() });
    await acked(gun.get('feed').time(), 'set', 1, { at: 0 });
    const souls = [];
    gun.on('put', ({ put }) => souls.push(put['#']));
    await acked(gun.get('feed').time(), 'set', 2, { at: 1 });
    expect(souls).toEqual(['feed:1970:01:01:00:00:00', 'feed:1970:01:01:00:00:00:001']);
  });

  test("a crowded millisecond keeps each writer's order, the same on every peer", async () => {
    const { url } = await ourRelay({ file: false });
    const peers = [ourClient(url), ourClient(url)];
    await Promise.all(
      peers.map((gun, p) =>
        fill(
          gun.get('feed').time(),
          1200,
          () => 5,
          (n) => 2 * n + p,
        ),
      ),
    );
    const [mine, yours] = await Promise.all(peers.map((gun) => listed(gun.get('feed').time())));
    expect(mine).toEqual(yours);
    for (const p of [0, 1]) expect(mine.filter((n) => n % 2 === p)).toEqual(numbers(0, 1200).map((n) => 2 * n + p));
  });

  test("a record's time is its state, which follows the relay's clock", async () => {
    const relay = await ourRelay({ file: false });
    const { gun } = clockedClient(relay.url, { offsetMs: -3_600_000 });
    await gun.get('feed').write({ title: 'Feed' }, { until: 'peer' });
    const { time } = gun.get('feed').time().set({ n: 1 });
    const [{ value }] = await gun.get('feed').time().list();
    expect(time).toBe(Math.floor(value._['>'].n));
    expect(Math.abs(time - Date.now())).toBeLessThan(60_000);
  });

  test('timeSource replaces the clock, and at replaces both', async () => {
    const ref = ourGun({ timeSource: () => 20 }).get('feed');
    ref.time().set('database');
    ref.time(null, null, { timeSource: () => new Date(30) }).set('timeline');
    ref.time().set('epoch', null, { at: 0 });
    ref.time().set('before', null, { at: -1 });
    const records = await ref.time().list();
    expect(records.map(({ time, value }) => `${value} ${time}`)).toEqual([
      'before -1',
      'epoch 0',
      'database 20',
      'timeline 30',
    ]);
  });

  test('takes objects, primitives, refs and updates of its node, in call order', async () => {
    const gun = ourGun({ store: memoryStore() });
    const feed = gun.get('rooms').get('one').time();
    gun.get('posts').get('a').put({ text: 'linked' });
    const acks = await Promise.all([
      acked(feed, 'set', { text: 'object', author: { name: 'Ada' } }),
      acked(feed, 'set', gun.get('posts').get('a')),
      acked(feed, 'put', { text: 'update' }),
      acked(feed, 'time', { text: 'time' }),
      ...[0, false, ''].map((value) => acked(feed, 'set', value)),
    ]);
    expect(acks.filter((ack) => !ack.ok)).toEqual([]);
    await gun.get('rooms').get('one').write({ topic: 'later' });
    const values = await listed(feed);
    expect(values.map((value) => value.text ?? value)).toEqual(['object', 'linked', 'update', 'time', 0, false, '']);
    expect(fieldsOf(values[2])).toEqual({ text: 'update' });
    expect(fieldsOf(await gun.get('rooms').get('one').read())).toEqual({ text: 'update', topic: 'later' });
  });

  test('a refused write files nothing', async () => {
    const gun = ourGun({ store: memoryStore() });
    const feed = gun.get('feed').time();
    for (const [method, data, options] of [
      ['set', { list: [1] }],
      ['set', undefined],
      ['set', null],
      ['set', NaN],
      ['set', new Date()],
      ['set', gun.get('no').get('where')],
      ['set', 1, { key: '_' }],
      ['put', 'text'],
      ['put', { list: [1] }],
    ]) {
      expect(await acked(feed, method, data, options), `${method} ${data}`).toMatchObject({ code: 'INVALID_DATA' });
    }
    expect(await gun.get('feed:years').read()).toBeUndefined();
  });

  test('enforceData refuses writes outside the bounds', async () => {
    const ref = ourGun({ store: memoryStore(), enforceData: true }).get('feed');
    const codes = [];
    for (const at of [9, 10, 20, 21]) codes.push((await acked(ref.time(10, 20), 'set', at, { at })).code);
    expect(codes).toEqual(['OUT_OF_RANGE', undefined, undefined, 'OUT_OF_RANGE']);
    expect(await acked(ref.time(10, 20), 'put', { a: 1 })).toMatchObject({ code: 'OUT_OF_RANGE' });
    expect(await ref.get('a').read()).toBeUndefined();
    await acked(ref.time(10, 20, { enforceData: false }), 'set', 30, { at: 30 });
    expect(await listed(ref.time())).toEqual([10, 20, 30]);
  });
});

describe('reading', () => {
  test('bounds are inclusive, and offsets count the records that are left and pass', async () => {
    const feed = newTimeline();
    const ids = await fill(feed, 40);
    await acked(feed, 'remove', ids[37]);
    for (const [timeline, expected] of [
      [feed.range(2000, new Date(4000)), [2, 3, 4]],
      [feed.range(null, '1970-01-01T00:00:01Z'), [0, 1]],
      [feed.range('1970-01-01T01:00:36+01:00'), [36, 38, 39]],
      [feed.range(2001, 2999), []],
      [feed.first(2), [0, 1]],
      [feed.first(2, 4), [2, 3]],
      [feed.last(3), [36, 38, 39]],
      [feed.last(10, 30), numbers(9, 29)],
      [feed.last(38, 50), [0]],
      [feed.last(50, 60), []],
      [feed.last(0), []],
      [feed.last(2).range(0, 9000), [8, 9]],
      [feed.last(1, 3).filter((n) => n % 10 === 7), [7, 17]],
      [feed.map((n) => (n < 2 ? `#${n}` : undefined)).map(), ['#0', '#1']],
    ]) {
      expect(await listed(timeline)).toEqual(expected);
    }
    expect(await listed(feed)).toHaveLength(39);
  });

  test('for await crosses pages, and holds nothing between them', async () => {
    const gun = ourGun({ store: memoryStore(), limits: { cacheSize: 1 } });
    const feed = gun.get('feed').time();
    await fill(feed, 2300, (n) => Math.floor(n / 700));
    const values = [];
    let held = 0;
    for await (const { value } of feed) {
      values.push(value);
      held += gun._.replica.queries.index.all().length;
    }
    expect([values, held]).toEqual([numbers(0, 2300), 0]);
    expect(await listed(feed.last(1100, 2200))).toEqual(numbers(100, 1200));
  });

  test('once gives what is there, then done', async () => {
    const feed = newTimeline();
    const ids = await fill(feed, 3);
    const calls = recorder();
    await done(feed.last(2).map().once(calls));
    await fill(feed, 1);
    expect(calls.all).toEqual([1, 2].map((n) => [n, ids[n].key, ids[n].time]));
  });

  test.each([
    ['everything', (feed) => feed],
    ['a full last', (feed) => feed.last(2)],
    ['a short last', (feed) => feed.last(9)],
    ['a short first', (feed) => feed.first(9)],
  ])('on, over %s, goes on with arrivals, edits and removals', async (_, narrow) => {
    const gun = ourGun({ store: memoryStore() });
    const feed = gun.get('feed').time();
    const ids = await fill(feed, 2, undefined, (n) => gun.get(`post${n}`).put({ n }));
    const calls = recorder();
    await done(narrow(feed).on((value) => calls(value?.n ?? value)));
    expect(calls.values).toEqual([0, 1]);
    feed.set({ n: 2 });
    await calls.until(3);
    gun.get('post1').put({ n: 10 });
    await calls.until(4);
    feed.remove(ids[0]);
    expect(await calls.until(5)).toEqual([0, 1, 2, 10, null]);
    feed.off();
    await fill(feed, 1, () => Date.now());
    expect([calls.all.length, gun._.replica.queries.index.all()]).toEqual([5, []]);
  });

  test('time(callback) gives links, and loads no record', async () => {
    const { url, gun } = await ourRelay({ file: false, store: memoryStore() });
    const ids = await fill(gun.get('feed').time(), 2, undefined, (n) => gun.get(`post${n}`).put({ n }));
    const reader = ourClient(url);
    const calls = recorder();
    await done(reader.get('feed').time().time(calls));
    expect(calls.all).toEqual(ids.map(({ key, time }, n) => [{ '#': `post${n}` }, key, time]));
    expect([...reader._.replica.graph.nodes.keys()].filter((soul) => soul.startsWith('post'))).toEqual([]);
  });

  test('timelines of one node, and of nodes with like names, are independent', async () => {
    const gun = ourGun({ store: memoryStore() });
    const [early, late] = [gun.get('feed').time(0, 1000), gun.get('feed').time(2000)];
    const [first, second] = [recorder(), recorder()];
    await Promise.all([done(early.on(first)), done(late.on(second))]);
    early.off();
    for (const soul of ['feed2', 'feed:1', 'feed:1970']) await fill(gun.get(soul).time(), 4, undefined, () => soul);
    await fill(early, 4);
    expect([await second.until(2), first.values, await listed(early)]).toEqual([[2, 3], [], [0, 1]]);
  });
});

test.each([
  [(ref) => ref.time('2024-01-01'), /\.time\(\)\.range\("2024-01-01"\) or \.time\(\)\.set\("2024-01-01"\)/],
  [(ref) => ref.time('2024-01-01', '2024-02-01'), /bound or a record/],
  [(ref) => ref.time(null, '2024-02-01'), /bound or a record/],
  [(ref) => ref.time('Jan 5, 2024'), /bound or a record/],
  [(ref) => ref.time(new Date(0).toUTCString()), /bound or a record/],
  [(ref) => ref.time(new Date('soon')), /Invalid start: Invalid Date/],
  [(ref) => ref.time(new Date(0), 'soon'), /Invalid end: soon/],
  [(ref) => ref.time(0, NaN), /Invalid end: NaN/],
  [(ref) => ref.time(2, 1), /start is after its end/],
  [(ref) => ref.time().range('2023-02-29'), /Invalid start: 2023-02-29/],
  [(ref) => ref.time().range(0, 'yesterday'), /Invalid end: yesterday/],
  [(ref) => ref.time().last(-1), /Invalid count: -1/],
  [(ref) => ref.time().first(1.5), /Invalid count: 1.5/],
  [(ref) => ref.time().first(), /Invalid count: undefined/],
  [(ref) => ref.time().last(30, 10), /cannot skip 30/],
  [(ref) => ref.time(() => {}, -1), /Invalid count/],
  [(ref) => ref.time().set(1, null, { at: 1e16 }), /outside the years/],
  [(ref) => ref.time().set(1, { at: 5 }), /callback must be a function/],
  [(ref) => ref.time().filter('even'), /must be a function/],
  [(ref) => ref.time().map('even'), /must be a function/],
  [(ref) => ref.time().once(), /must be a function/],
  [(ref) => ref.time().remove('key'), /needs a record/],
  [(ref) => ref.time().remove(), /needs a record/],
  [(ref) => ref.time().window().jump('then'), /Invalid time: then/],
  [(ref) => ref.back(-1).time(), /belongs to a node/],
])('%s throws %s', (call, message) => {
  expect(() => call(ourGun().get('feed'))).toThrow(message);
});

test('records written offline survive a restart on disk, and reach a relay later', async () => {
  const file = tempDir();
  const before = ourGun({ file, peers: [gunUrl(await freePort())] });
  const window = before.get('feed').time().last(3).window();
  for (const n of numbers(0, 10)) before.get('feed').time().set(n);
  await shows(window, [7, 8, 9]);
  await window.older(2);
  expect(valuesIn(window.records)).toEqual([5, 6, 7]);
  await before.close();

  const { url } = await ourRelay();
  const after = ourClient(url, { file });
  await connectionIs(after, 'online');
  await shows(ourClient(url).get('feed').time().window(), numbers(0, 10));
});

test.skipIf(lacksChromium())('the script-tag file keeps a timeline in IndexedDB and in localStorage', async () => {
  const { tab, printed } = await site({
    '/': '<script src="/gun.min.js"></script><script src="/time.js"></script>',
    '/time.js': ourScript('lib/time.js'),
  });
  const page = await tab();
  for (const options of [{ file: 'indexed' }, { file: 'local', localStorage: true }]) {
    await start(page, options);
    await page.evaluate(async () => {
      const feed = gun.get('feed').time();
      const insert = (_, n) => new Promise((ack) => feed.set({ n }, ack, { at: n * 1e10 }));
      await Promise.all(Array.from({ length: 12 }, insert));
      await new Promise((ack) => gun.get('feed').time(gun.get('post').put({ n: 12 }), ack));
    });
    await page.reload();
    await start(page, options);
    const pages = await page.evaluate(async () => {
      const view = gun.get('feed').time().last(3).window();
      const shown = () => view.records.map(({ value }) => value.n);
      return [await view.ready.then(shown), await view.older().then(shown)].join(' ');
    });
    expect(pages).toBe('10,11,12 7,8,9');
  }
  expect(printed).toEqual([]);
});
