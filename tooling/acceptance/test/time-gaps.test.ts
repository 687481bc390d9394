import { memoryStore } from '@x/gun';
import SEA from '@x/gun/sea';
import { realGun, tcpProxy, tempDir } from '@x/testkit';
import { describe, expect, test } from 'vitest';
import { ourClient, ourRelay } from './support.js';
import { connectionIs } from './sync-support.js';
import { acked, cuttableClient, fill, numbers, shows } from './time-support.js';

const HOUR_MS = 3_600_000;
const feedOf = (gun) => gun.get('feed').time();

/** A window as a line: `|` where it knows that nothing is older, `?` for a gap, and `.` if it is complete. */
function picture({ records, gaps, atOldest, complete }) {
  const marks = records.flatMap(({ value }, index) => [gaps.includes(index) && '?', `${value.n ?? value}`]);
  return [atOldest && '|', ...marks, gaps.includes(records.length) && '?', complete && '.'].filter(Boolean).join(' ');
}
const looks = (window, expected) => shows(window, expected, picture);

/** Adds the records `from` up to `to`, an hour apart. */
const add = (timeline, from, to, dataOf = (n) => ({ n })) =>
  fill(
    timeline,
    to - from,
    (n) => (from + n) * HOUR_MS,
    (n) => dataOf(from + n),
  );

async function goOffline({ gun, cut }) {
  cut();
  await connectionIs(gun, 'offline');
}

/** Each gives a relay's URL, a timeline to write to, and how a reader finds that timeline. */
const SETUPS = {
  async 'our relay'() {
    const { url, gun } = await ourRelay();
    return { url, writer: feedOf(gun), find: feedOf };
  },
  async 'a relay with rules'() {
    const access = { authenticate: () => ({ id: 'ada' }), read: async ({ field }) => field !== 'hidden' };
    const { url, gun } = await ourRelay({ access });
    await acked(feedOf(gun), 'set', 'secret', { at: 38 * HOUR_MS, key: 'hidden' });
    return { url, writer: feedOf(gun), find: feedOf };
  },
  async 'signed data'() {
    const { url } = await ourRelay();
    const pair = await SEA.pair();
    const user = ourClient(url).user();
    await user.auth(pair);
    return { url, writer: feedOf(user), find: (gun) => feedOf(gun.user(pair.pub)) };
  },
  async 'a GUN relay'() {
    const { url } = await realGun({ build: 'node', relay: true });
    return { url, writer: feedOf(ourClient(url)), find: feedOf };
  },
};

describe.each(Object.keys(SETUPS))('with %s', (name) => {
  test('a window marks what it never loaded, also after a restart, and fills in online', async () => {
    const { url, writer, find } = await SETUPS[name]();
    const file = tempDir();
    async function visit() {
      const gun = ourClient(url, { file });
      const window = find(gun).last(3).window();
      await window.ready;
      expect(window.state.complete).toBe(true);
      await gun.close();
    }
    await add(writer, 0, 10);
    await visit();
    await add(writer, 10, 40);
    await visit();

    const client = await cuttableClient(url, { file });
    await goOffline(client);
    const window = find(client.gun).last(3).window();
    await looks(window, '37 38 39 ?');
    await window.last(30);
    // A walk of a GUN relay's tree may bring stray records too, each with a gap on both sides.
    const strays = name === 'a GUN relay' ? /(\d+ \? )*/.source : '';
    expect(picture(window.state)).toMatch(new RegExp(`^\\? 6 7 8 9 \\? ${strays}36 37 38 39 \\?$`));
    await client.restore();
    await looks(window, `${numbers(10, 40).join(' ')} .`);
    await window.older(100);
    await looks(window, `| ${numbers(0, 30).join(' ')} .`);
    await goOffline(client);
    await looks(window, `| ${numbers(0, 30).join(' ')}`);
  });
});

describe.each([
  ['no store', () => ({})],
  ['a store', () => ({ store: memoryStore() })],
])('offline, with %s', (_, options) => {
  /** A client that has seen the records 6 to 9 and 96 to 99, of 100. */
  async function openWithHoles() {
    const relay = await ourRelay({ file: false });
    await add(feedOf(relay.gun), 0, 100);
    const client = await cuttableClient(relay.url, options());
    const feed = feedOf(client.gun);
    await feed.range(6 * HOUR_MS, 9 * HOUR_MS).list();
    const window = feed.last(3).window();
    await looks(window, '97 98 99 .');
    await goOffline(client);
    return { ...client, relay, feed, window };
  }

  test('scrolling back stops at the end of what is here, and stays there on reconnection', async () => {
    const { window, restore } = await openWithHoles();
    await window.older(1);
    expect(picture(window.state)).toBe('? 96 97 98');
    await window.older(2);
    expect(picture(window.state)).toBe('8 9 ? 96');
    await window.older(100);
    await window.older(100);
    expect(picture(window.state)).toBe('? 6 7 8');
    await restore();
    await looks(window, '6 7 8 .');
  });

  test.each([
    ['jump', [50 * HOUR_MS], '? 96 97 98', '50 51 52 .'],
    ['jump', [2 * HOUR_MS], '? 6 7 8', '2 3 4 .'],
    ['first', [3], '? 6 7 8', '| 0 1 2 .'],
    ['last', [4, 7], '7 8 9 ?', '93 94 95 .'],
  ])('%s(%j) shows %s, and then %s', async (move, parameters, offline, online) => {
    const { window, restore } = await openWithHoles();
    await window[move](...parameters);
    expect(picture(window.state)).toBe(offline);
    const complete = new Set();
    window.subscribe((state) => state.complete && complete.add(picture(state)));
    await restore();
    await looks(window, online);
    expect([...complete]).toEqual([online]);
  });

  test('a record written here is not taken to follow the last one heard', async () => {
    const { relay, feed, window, restore } = await openWithHoles();
    await add(feedOf(relay.gun), 100, 101);
    feed.set({ n: 101 }, null, { at: 101 * HOUR_MS });
    await looks(window, '98 99 ? 101 ?');
    await restore();
    await looks(window, '99 100 101 .');
  });

  test('an empty window cannot say that there is nothing, and a list can insist on a peer', async () => {
    const { gun, feed, restore } = await openWithHoles();
    const windows = [gun.get('unseen'), gun.get('rooms').get('unseen')].map((ref) => ref.time().window());
    for (const window of windows) await looks(window, '?');
    expect(await feed.list()).toHaveLength(8);
    await expect(feed.list({ until: 'peer' })).rejects.toMatchObject({ code: 'OFFLINE' });
    await restore();
    for (const window of windows) await looks(window, '| .');
    expect(await feed.list({ until: 'peer' })).toHaveLength(100);
  });
});

test.each(['a window', 'a listener'])('records that %s heard arrive have no gaps between them', async (reader) => {
  const relay = await ourRelay({ file: false });
  const client = await cuttableClient(relay.url);
  const feed = feedOf(client.gun);
  if (reader === 'a window') await feed.last(2).window().ready;
  else await new Promise((done) => feed.on(() => {}).done(done));
  for (const n of numbers(0, 8)) {
    await add(n % 2 ? feed : feedOf(relay.gun), n, n + 1);
    await client.gun.get(`round trip ${n}`).read();
  }
  await goOffline(client);
  await looks(feed.window(), '| 0 1 2 3 4 5 6 7 ?');
});

test('a stream that loses its relay between pages rejects', async () => {
  const relay = await ourRelay({ file: false });
  await add(feedOf(relay.gun), 0, 1500, (n) => n);
  const proxy = await tcpProxy(relay.url);
  const gun = ourClient(proxy.url);
  let count = 0;
  async function stream() {
    for await (const _ of feedOf(gun)) if (++count === 1) await goOffline({ gun, cut: proxy.cut });
  }
  await expect(stream()).rejects.toMatchObject({ code: 'INCOMPLETE' });
  expect(count).toBe(1000);
});
