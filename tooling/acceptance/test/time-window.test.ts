import { memoryStore } from '@x/gun';
import { realGun, tcpProxy } from '@x/testkit';
import { expect, test } from 'vitest';
import { ourClient, ourGun, ourRelay } from './support.js';
import { connectionIs } from './sync-support.js';
import { acked, cuttableClient, fill, listed, numbers, shows, valuesIn } from './time-support.js';

const message = (n) => ({ n, author: 'Ada', text: `Message ${n}, which is about as long as most of them are` });
const ns = ({ records }) => records.map(({ value }) => value.n);
const nsOf = (window) => ns(window.state);

function messagesOf(gun, direction) {
  const messages = [];
  gun.on(direction, function (each) {
    messages.push(each);
    this.to.next(each);
  });
  return messages;
}

/** Two round trips: what the relay has sent arrives, and then the relay hears what the client made of it. */
async function drained(gun) {
  for (const _ of numbers(0, 2)) await gun.get(`nothing/${Math.random()}`).read();
}

test.each([
  ['over years', (n) => n * 86_400_000],
  ['in one millisecond', () => 1e12],
])('a new client gets the last 20 of 1,000 %s in 2 round trips and 50 KB', async (_, timeOf) => {
  const relay = await ourRelay();
  await fill(relay.gun.get('feed').time(), 1000, timeOf, message);
  for (const read of [
    async (last) => ({ records: await last.list() }),
    (last) => new Promise((done) => last.window().subscribe((state) => !state.loading && done(state))),
  ]) {
    const proxy = await tcpProxy(relay.url);
    const gun = ourClient(proxy.url);
    const sent = messagesOf(gun, 'out');
    const state = await read(gun.get('feed').time().last(20));
    expect(ns(state)).toEqual(numbers(980, 1000));
    // Each get is one round trip at most. The second of a window narrows its subscription.
    expect(sent.filter(({ get }) => get).length).toBeOneOf([1, 2]);
    await drained(gun);
    expect(proxy.bytes.up + proxy.bytes.down).toBeLessThan(50_000);
  }
});

test('a window holds and hears only its own range, and nothing once closed', async () => {
  const relay = await ourRelay();
  const feed = relay.gun.get('feed').time();
  await fill(feed, 300, undefined, (n) => relay.gun.get(`post${n}`).put(message(n)));
  const gun = ourClient(relay.url, { limits: { cacheSize: 1 } });
  const { graph, queries } = gun._.replica;
  const window = gun.get('feed').time().last(10).window();
  for (const _ of numbers(0, 15)) await window.older();
  expect(nsOf(window)).toEqual(numbers(140, 150));
  await drained(gun);
  gun._.replica.trim();
  // A range, and the nodes of ten records and of the one before them.
  expect(queries.index.all()).toHaveLength(12);
  // The cache is swept in batches, so it may hold a few pages of the sixteen that went by.
  expect(graph.nodes.size).toBeLessThan(100);

  const heard = messagesOf(gun, 'in');
  async function hears(...places) {
    heard.length = 0;
    for (const n of places) {
      await acked(feed, 'set', { n: -n, text: `marker ${n}` }, { at: n * 1000 + 500 });
      await relay.gun.get(`post${n}`).write({ text: `marker ${n}` });
    }
    await drained(gun);
    return [...new Set(JSON.stringify(heard).match(/marker \d+/g))];
  }
  expect(await hears(0, 130, 145, 150, 160, 299)).toEqual(['marker 145']);
  await shows(window, [141, 142, 143, 144, 145, -145, 146, 147, 148, 149], ns);
  window.close();
  await drained(gun);
  expect([await hears(146), queries.index.all()]).toEqual([[], []]);
});

test('a following window lets go of what slides out, and a long absence costs one page', async () => {
  const relay = await ourRelay();
  const feed = relay.gun.get('feed').time();
  const { gun, cut, restore } = await cuttableClient(relay.url);
  const window = gun.get('feed').time().last(5).window();
  await window.ready;
  for (const n of numbers(0, 60)) {
    feed.set(message(n), null, { at: n });
    await shows(window, numbers(Math.max(0, n - 4), n + 1), ns);
  }
  await gun.synced();
  expect(gun._.replica.queries.index.all().length).toBeLessThan(20);
  cut();
  await fill(
    feed,
    1000,
    (n) => 60 + n,
    (n) => message(60 + n),
  );
  const heard = messagesOf(gun, 'in');
  await restore();
  await shows(window, numbers(1055, 1060), ns);
  expect(JSON.stringify(heard).length).toBeLessThan(20_000);
});

test('atOldest tells when scrolling back is over, and moves apply in call order', async () => {
  const feed = ourGun({ store: memoryStore() }).get('feed').time();
  await fill(feed, 10);
  const window = feed.last(4).window();
  window.older(4);
  await window.newer(1);
  expect([valuesIn(window.records), window.state.atOldest]).toEqual([[3, 4, 5, 6], false]);
  await window.older(100);
  expect([valuesIn(window.records), window.state.atOldest]).toEqual([[0, 1, 2, 3], true]);
  await window.jump('1970-01-01T00:00:02Z');
  expect([valuesIn(window.records), window.state.atOldest]).toEqual([[2, 3, 4, 5], false]);
  await window.jump(-5);
  expect([valuesIn(window.records), window.state.atOldest]).toEqual([[0, 1, 2, 3], true]);
});

test('a window opened on a path that leads nowhere yet sees its first record', async () => {
  const { url } = await ourRelay();
  const window = ourClient(url).get('rooms').get('new').time().window();
  await window.ready;
  ourClient(url).get('rooms').get('new').time().set('first');
  await shows(window, ['first']);
});

test('closing a window, or its database, ends the moves under way', async () => {
  const relay = await ourRelay();
  await fill(relay.gun.get('feed').time(), 30);
  const proxy = await tcpProxy(relay.url);
  const gun = ourClient(proxy.url);
  const [one, other] = [5, 6].map((size) => gun.get('feed').time().last(size).window());
  await Promise.all([one.ready, other.ready, drained(gun)]);
  other.close();
  proxy.blackhole();
  const move = one.older();
  await new Promise(setImmediate);
  one.close();
  expect(gun._.replica.queries.index.all()).toEqual([]);
  await move;
  const last = gun.get('feed').time().window();
  proxy.cut();
  await gun.close();
  await last.ready;
});

test("through a GUN relay, a window sees what GUN's own lib/time writes", async () => {
  const { url } = await realGun({ build: 'node', relay: true });
  const gun = ourClient(url);
  await connectionIs(gun, 'online');
  await acked(gun.get('feed').time(), 'set', 'ours', { at: 0 });
  const window = gun.get('feed').time().last(5).window();
  await shows(window, ['ours']);
  const theirs = await realGun({ peers: [url], modules: ['gun/lib/utils', 'gun/lib/time'] });
  await theirs.run((their) => void their.get('feed').time('theirs'));
  await shows(window, ['ours', 'theirs']);
});

test('behind our relay, a timeline kept by a GUN relay reads back', async () => {
  const upstream = await realGun({ build: 'node', relay: true });
  await fill(ourClient(upstream.url).get('feed').time(), 5);
  const relay = await ourRelay({ peers: [upstream.url] });
  await connectionIs(relay.gun, 'online');
  expect(await listed(ourClient(relay.url).get('feed').time().last(2))).toEqual([3, 4]);
});

test('a GUN relay finds a record whose buckets were made before there was a peer', async () => {
  const { url } = await realGun({ build: 'node', relay: true });
  const gun = ourGun({ store: memoryStore() });
  await acked(gun.get('feed').time(), 'set', 'alone', { at: 1 });
  gun.opt({ peers: [url] });
  await acked(gun.get('feed').time(), 'set', 'shared', { at: 2, until: 'peer' });
  await gun.close();
  expect(await listed(ourClient(url).get('feed').time())).toEqual(['shared']);
});

test('an offset window on an empty timeline has no anchor, and says that it follows', async () => {
  const feed = ourGun().get('feed').time();
  const window = feed.last(4, 6).window();
  await window.ready;
  expect(window.state.following).toBe(true);
  await fill(feed, 3);
  await shows(window, [1, 2]);
});
