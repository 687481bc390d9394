// A write through a link that its writer has not seen, or saw long ago, must not cut a record off from its fields.
import { setTimeout as sleep } from 'node:timers/promises';
import { memoryHub } from '@x/bus-kit';
import { memoryStore } from '@x/gun';
import { realGun, recorder, tcpProxy, tempDir, xgunRelay } from '@x/testkit';
import { describe, expect, test } from 'vitest';
import { documentAt, documentOf, link, seed } from './link-support.js';
import { at, fieldsOf, ourClient, ourGun, ourRelay, seen } from './support.js';
import { connectionIs, eventsOf, fieldsAt, nodesAt, ourProcess } from './sync-support.js';

/** No soul here is the one that its path would get. */
const GRAPH = {
  users: { u7: link('user-7'), u8: link('user-8') },
  'user-7': { name: 'Ada', home: link('home-7'), posts: link('posts-7') },
  'home-7': { street: 'Elm', geo: link('geo-7') },
  'geo-7': { lat: 1 },
  'posts-7': { p0: 'first' },
  'user-8': { name: 'Bo' },
};
const ADA = { name: 'Ada', home: { street: 'Elm', geo: { lat: 1 } }, posts: { p0: 'first' } };
const U7 = ['users', 'u7'];
const ada = (gun) => at(gun, U7);
const acked = (call) => new Promise((done, fail) => void call((ack) => (ack.err ? fail(ack) : done())));

/** A relay that holds these nodes, and a link to it that is cut. */
async function outOfReach(nodes = GRAPH, relay = undefined) {
  const { url } = relay ?? (await ourRelay());
  await seed(url, nodes);
  const proxy = await tcpProxy(url);
  proxy.cut();
  return { url, proxy };
}

/** Each makes the writes while the relay cannot answer, and gives the writer once the relay has them. */
const WAYS = {
  async 'offline, in memory'(proxy, write) {
    const gun = ourClient(proxy.url, { uuid: () => 'id' });
    await connectionIs(gun, 'offline');
    const written = write(gun);
    await ada(gun).read();
    proxy.restore();
    await written;
    await gun.synced();
    return gun;
  },
  async 'offline, then a restart'(proxy, write) {
    const file = tempDir();
    const first = ourClient(proxy.url, { file, uuid: () => 'id' });
    await write(first);
    await first.close();
    proxy.restore();
    const gun = ourClient(proxy.url, { file });
    await gun.synced();
    return gun;
  },
  async 'before the first peer is added'(proxy, write) {
    const gun = ourGun({ file: tempDir(), uuid: () => 'id' });
    ada(gun).on(() => {});
    await write(gun);
    proxy.restore();
    await gun.opt({ peers: [proxy.url] }).synced();
    return gun;
  },
  async 'on a silent link'(proxy, write) {
    proxy.restore();
    const gun = ourClient(proxy.url, { file: tempDir(), uuid: () => 'id', lack: 60_000 });
    await gun.get('hello').read();
    proxy.blackhole();
    await write(gun);
    proxy.restore();
    await gun.synced();
    return gun;
  },
};

/** The calls, and what they change in Ada's record. */
const WRITES = {
  'an object': [(gun) => ada(gun).write({ city: 'Oslo' }), { city: 'Oslo' }],
  'a field three links down': [
    (gun) => at(ada(gun), ['home', 'geo', 'lon']).write(2),
    { home: { street: 'Elm', geo: { lat: 1, lon: 2 } } },
  ],
  'nested objects, old and new': [
    (gun) => gun.get('users').write({ u7: { home: { geo: { lon: 2 }, door: { color: 'red' } } } }),
    { home: { street: 'Elm', geo: { lat: 1, lon: 2 }, door: { color: 'red' } } },
  ],
  'an item of a set': [
    (gun) => acked((ack) => ada(gun).get('posts').set({ text: 'second' }, ack)),
    { posts: { p0: 'first', id: { text: 'second' } } },
  ],
  'a link to a ref': [(gun) => ada(gun).write({ friend: gun.get('users').get('u8') }), { friend: { name: 'Bo' } }],
  'a ref in a set': [
    (gun) => acked((ack) => ada(gun).get('posts').set(gun.get('users').get('u8'), ack)),
    { posts: { p0: 'first', 'user-8': { name: 'Bo' } } },
  ],
  'a deletion': [(gun) => ada(gun).get('home').get('geo').write(null), { home: { street: 'Elm', geo: null } }],
  'null, then an object': [
    (gun) => Promise.all([ada(gun).get('home').write(null), ada(gun).get('home').write({ street: 'Oak' })]),
    { home: { street: 'Oak' } },
  ],
  'an object, null, a text and an object': [
    (gun) =>
      Promise.all([{ zip: 1 }, null, 'moving', { street: 'Oak' }].map((data) => ada(gun).get('home').write(data))),
    { home: { street: 'Oak' } },
  ],
  'one field by its path and by its soul': [
    (gun) =>
      Promise.all([ada(gun).write({ a: 1, b: 1 }), gun.get('user-7').write({ a: 2, b: 2 }), ada(gun).write({ b: 3 })]),
    { a: 2, b: 3 },
  ],
};

describe('through links that were never seen', () => {
  describe.each(['offline, in memory', 'offline, then a restart'])('%s', (way) => {
    test.each(Object.keys(WRITES))('%s', async (name) => {
      const [write, change] = WRITES[name];
      const { url, proxy } = await outOfReach();
      const gun = await WAYS[way](proxy, write);
      expect(await documentAt(url, ['users'])).toEqual({ u7: { ...ADA, ...change }, u8: { name: 'Bo' } });
      expect(await documentOf(ada(gun))).toEqual({ ...ADA, ...change });
      expect(await nodesAt(url, ['users/u7', 'users/u7/home', 'users/u8'])).toEqual([undefined, undefined, undefined]);
    });
  });

  test.each(['nested objects, old and new', 'null, then an object'])('on a silent link: %s', async (name) => {
    const [write, change] = WRITES[name];
    const { url, proxy } = await outOfReach();
    await WAYS['on a silent link'](proxy, write);
    expect(await documentAt(url, U7)).toEqual({ ...ADA, ...change });
  });

  test('a timeline at a nested path keeps its records', async () => {
    const { url, proxy } = await outOfReach({ ...GRAPH, 'user-7': { name: 'Ada', feed: link('feed-7') } });
    const feed = (gun) => ada(gun).get('feed').time();
    await acked((ack) => feed(ourClient(url)).set({ text: 'old' }, ack));
    const gun = await WAYS['offline, then a restart'](proxy, async (writer) => {
      await acked((ack) => feed(writer).set({ text: 'new' }, ack));
      await acked((ack) => feed(writer).set('plain', ack));
    });
    for (const reader of [ourClient(url), gun]) {
      expect((await feed(reader).list()).map(({ value }) => value.text ?? value)).toEqual(['old', 'new', 'plain']);
    }
    expect(await fieldsAt(url, 'user-7')).toEqual({ name: 'Ada', feed: link('feed-7') });
  });

  test.each([null, 'gone'])('fields that were replaced by %j do not return', async (value) => {
    const { url, proxy } = await outOfReach({ users: { u7: value }, 'users/u7': { secret: 1 } });
    const gun = await WAYS['offline, then a restart'](proxy, WRITES['an object'][0]);
    expect([await documentAt(url, U7), await documentOf(ada(gun))]).toEqual([{ city: 'Oslo' }, { city: 'Oslo' }]);
  });

  test('a deletion that came later still wins, and so does a later edit', async () => {
    const { url, proxy } = await outOfReach();
    await WAYS['offline, then a restart'](proxy, async (gun) => {
      await gun.get('users').write({ u7: { name: 'Early', city: 'Oslo' }, u8: { city: 'Rome' } });
      await seed(url, { users: { u8: null }, 'user-7': { name: 'Late' } });
    });
    expect(await documentAt(url, ['users'])).toEqual({ u7: { ...ADA, name: 'Late', city: 'Oslo' }, u8: null });
  });

  test('two writers that were both offline meet in one new node', async () => {
    const { url, proxy } = await outOfReach({ users: { u7: null } });
    const writers = ['a', 'b'].map(() => ourClient(proxy.url, { file: tempDir() }));
    await Promise.all(writers.map((gun, n) => ada(gun).write({ [`from${n}`]: n })));
    proxy.restore();
    await Promise.all(writers.map((gun) => gun.synced()));
    expect(await documentAt(url, U7)).toEqual({ from0: 0, from1: 1 });
  });

  test('the local copy follows: for a listener, and on disk', async () => {
    const { proxy } = await outOfReach();
    const file = tempDir();
    const gun = ourClient(proxy.url, { file });
    const cities = recorder();
    ada(gun).get('city').on(cities);
    await ada(gun).write({ city: 'Oslo' });
    proxy.restore();
    await seen(ada(gun), ({ name, city }) => name && city);
    await gun.synced();
    expect(new Set(cities.values)).toEqual(new Set(['Oslo']));
    await gun.close();
    const alone = ourGun({ file });
    expect(await ada(alone).read()).toMatchObject({ _: { '#': 'user-7' }, name: 'Ada', city: 'Oslo' });
    expect(await alone.get('users/u7').read()).toBeUndefined();
  });

  test('no record loses a field, or reads as missing, while tokens keep expiring', async () => {
    const authenticate = ({ token }) => (token === 'lasting' ? {} : { expiresAt: Date.now() + 200 });
    const { url } = await ourRelay({ access: { authenticate } });
    const ids = Array.from({ length: 150 }, (_, n) => n);
    const nodes = { users: {}, others: {} };
    for (const n of ids) {
      for (const list of ['users', 'others']) nodes[list][n] = link(`${list}-${n}`);
      Object.assign(nodes, { [`users-${n}`]: { n }, [`others-${n}`]: { n } });
    }
    await seed(url, nodes, { token: 'lasting' });
    const proxy = await tcpProxy(url, { latencyMs: 15 });
    const gun = ourClient(proxy.url, { token: 'short', file: tempDir() });
    const [writes, reads] = [[], []];
    for (const n of ids) {
      writes.push(gun.get('users').get(n).write({ seen: true }, { until: 'peer' }));
      reads.push(gun.get('others').get(n).get('n').read());
      await sleep(10);
    }
    await Promise.all(writes);
    expect(proxy.connections).toBeGreaterThan(2);
    const users = await documentAt(url, ['users'], { token: 'lasting' });
    expect(Object.values(users)).toEqual(ids.map((n) => ({ n, seen: true })));
    expect(await Promise.all(reads)).toEqual(ids);
  });

  test('while the relay hangs, a write is shown and saved, and it is sent after a crash', async () => {
    const [relay, file] = [await xgunRelay(), tempDir()];
    await seed(relay.url, GRAPH);
    const writer = ourProcess(
      async (Gun, { url, file }) => {
        const gun = Gun({ peers: [url], file, lack: 60_000, uuid: () => 'id' });
        await gun.get('hello').read();
        console.log('connected');
        await new Promise((go) => process.stdin.once('data', go));
        const todos = gun.get('users').get('u7').get('todos');
        todos.map().on(({ text }) => console.log(`shown ${text}`));
        todos.set({ text: 'milk' }, ({ ok }) => console.log(`saved ${ok}`));
      },
      { url: relay.url, file },
    );
    await writer.line('connected');
    relay.child.process.kill('SIGSTOP');
    writer.process.stdin.write('go\n');
    // Sooner than the heartbeat would give the link up.
    await Promise.all([writer.line('shown milk', 5000), writer.line('saved true', 5000)]);
    await writer.kill();

    const gun = ourClient(relay.url, { file });
    await seen(ada(gun).get('todos').map(), ({ text }) => text === 'milk');
    relay.child.process.kill('SIGCONT');
    await gun.synced();
    expect(await documentAt(relay.url, U7)).toEqual({ ...ADA, todos: { id: { text: 'milk' } } });
  });
});

describe.each([
  ['in memory', () => false],
  ['on disk', tempDir],
])('on a silent link, %s, new nodes are shown', (_, file) => {
  test.each(['never seen', 'watched'])('below a path that is %s', async (path) => {
    const { proxy } = await outOfReach();
    proxy.restore();
    const gun = ourClient(proxy.url, { file: file(), lack: 60_000 });
    if (path === 'watched') ada(gun).on(() => {});
    await (path === 'watched' ? ada(gun) : gun.get('hello')).read();
    proxy.blackhole();
    const todos = ada(gun).get('todos');
    const [before, after] = [recorder(), recorder()];
    todos.map().get('due').on(before);
    todos.set({ text: 'milk', due: { day: 1 } });
    // Sooner than the heartbeat would give the link up.
    expect(await before.until(1, 5000)).toMatchObject([{ day: 1 }]);
    todos.map().on(after);
    expect(await after.until(1, 5000)).toMatchObject([{ text: 'milk' }]);
    proxy.restore();
    await gun.synced();
  });
});

test('a node that a write only adds to is still shown whole', async () => {
  const { url } = await ourRelay();
  await seed(url, GRAPH);
  const gun = ourClient(url);
  const soul = await new Promise((done) => ada(gun).get(done, true));
  ada(gun).put({ city: 'Oslo' });
  const nodes = recorder();
  gun.get(soul).on(nodes);
  expect(await nodes.until(1)).toMatchObject([{ name: 'Ada', city: 'Oslo' }]);
});

describe('through a link that has changed since it was cached', () => {
  const CHANGES = [
    ['leads elsewhere', { users: { u7: link('user-8') } }, { name: 'Bo', city: 'Oslo' }],
    ['was deleted', { users: { u7: null } }, { city: 'Oslo' }],
  ];
  describe.each(['online', 'offline', 'offline while watching', 'offline after a restart'])('%s', (when) => {
    test.each(CHANGES)('it %s', async (_, change, expected) => {
      const { url, proxy } = await outOfReach();
      proxy.restore();
      const file = tempDir();
      let gun = ourClient(proxy.url, { file });
      if (when === 'offline while watching') ada(gun).on(() => {});
      await ada(gun).read();
      if (when === 'online') await gun.get('hello').write({ n: 1 }, { until: 'peer' });
      else {
        proxy.cut();
        await connectionIs(gun, 'offline');
      }
      await seed(url, change);
      if (when === 'offline after a restart') {
        await gun.close();
        gun = ourClient(proxy.url, { file });
      }
      await ada(gun).write({ city: 'Oslo' });
      proxy.restore();
      await gun.synced();
      expect([await documentAt(url, U7), await documentOf(ada(gun))]).toEqual([expected, expected]);
      expect(await documentAt(url, ['user-7'])).toEqual(ADA);
    });
  });
});

describe('at other kinds of relay', () => {
  const [write, change] = WRITES['nested objects, old and new'];

  test('GUN', async () => {
    const { url, proxy } = await outOfReach(GRAPH, await realGun({ build: 'node', relay: true }));
    await WAYS['offline, then a restart'](proxy, write);
    expect(await documentAt(url, U7)).toEqual({ ...ADA, ...change });
  });

  test('a cluster, where another relay took the links', async () => {
    const [hub, shared] = [memoryHub(), memoryStore()];
    const methods = ['read', 'write', 'readSide', 'purge'].map((name) => [name, shared[name].bind(shared)]);
    const join = () => ourRelay({ store: { ...Object.fromEntries(methods), close: async () => {} }, bus: hub.bus() });
    const [one, other] = [await join(), await join()];
    await seed(other.url, { users: { u7: link('user-8') } });
    await documentAt(other.url, U7);
    await seed(one.url, GRAPH);
    const { proxy } = await outOfReach({}, other);
    await WAYS['offline, then a restart'](proxy, write);
    expect(await documentAt(one.url, U7)).toEqual({ ...ADA, ...change });
  });

  /** Lets `gun` connect through the proxy, and cuts the link again. */
  async function meetOnce(gun, proxy) {
    const [his, byes] = [eventsOf(gun, 'hi'), eventsOf(gun, 'bye')];
    const failures = eventsOf(gun, 'unreachable');
    proxy.restore();
    await his.find(({ url }) => url === proxy.url);
    proxy.cut();
    await byes.find(({ url }) => url === proxy.url);
    const count = failures.all.length;
    await failures.until(count + 1);
  }

  test.each([false, true])('one whose upstream has the links, and is down (restart: %s)', async (restarts) => {
    const { url, proxy } = await outOfReach();
    const edge = await ourRelay({ peers: [proxy.url] });
    await meetOnce(edge.gun, proxy);
    const file = tempDir();
    const gun = ourClient(edge.url, { file });
    await write(gun);
    await gun.synced();
    // The edge's other clients can work with the write meanwhile.
    expect(await documentAt(edge.url, U7)).toMatchObject({ home: {} });
    if (restarts) await gun.close();
    proxy.restore();
    await edge.gun.synced();
    expect(await documentAt(url, U7)).toMatchObject(ADA);
    if (restarts) ourClient(edge.url, { file });
    await expect.poll(() => documentAt(url, U7), { timeout: 10_000 }).toEqual({ ...ADA, ...change });
  });

  test('a link that is made while the upstream is down gets its true state once that is back', async () => {
    const { url, proxy } = await outOfReach({});
    const edge = await ourRelay({ peers: [proxy.url] });
    await meetOnce(edge.gun, proxy);
    const gun = ourClient(edge.url);
    const state = Date.now();
    await ada(gun).write({ name: 'Ada' }, { state, until: 'peer' });
    proxy.restore();
    const users = ourClient(url).get('users');
    await seen(users, (node) => node?._['>'].u7 === state);
    expect(await documentAt(url, U7)).toEqual({ name: 'Ada' });
  });

  test('two, of which the slower has the links', async () => {
    const { url, proxy } = await outOfReach();
    proxy.restore();
    proxy.latencyMs = 300;
    const gun = ourGun({ peers: [(await ourRelay()).url, proxy.url], file: tempDir() });
    await write(gun);
    await gun.synced();
    await expect.poll(() => documentAt(url, U7), { timeout: 10_000 }).toEqual({ ...ADA, ...change });
  });

  test('two, of which the one with the links is down', async () => {
    const { url, proxy } = await outOfReach();
    const gun = ourGun({ peers: [(await ourRelay()).url, proxy.url], file: tempDir() });
    await meetOnce(gun, proxy);
    ada(gun).on(() => {});
    await write(gun);
    await gun.synced();
    proxy.restore();
    await expect.poll(() => documentAt(url, U7), { timeout: 10_000 }).toEqual({ ...ADA, ...change });
    await expect.poll(() => documentOf(ada(gun))).toEqual({ ...ADA, ...change });
  });
});

describe('under access rules', () => {
  async function ruled(access) {
    const relay = await ourRelay({ access });
    for (const [soul, fields] of Object.entries(GRAPH)) await relay.gun.get(soul).write(fields);
    return { ...(await outOfReach({}, relay)), held: (path) => documentOf(at(relay.gun, path)) };
  }

  test('a write is judged where it lands', async () => {
    const { proxy, held } = await ruled({ write: ({ soul }) => soul === 'users' || soul === 'user-7' });
    await WAYS['offline, then a restart'](proxy, WRITES['an object'][0]);
    expect(await held(U7)).toEqual({ ...ADA, city: 'Oslo' });
  });

  test('one that is denied there leaves no trace', async () => {
    const { proxy, held } = await ruled({ write: ({ soul }) => soul !== 'user-7' });
    const file = tempDir();
    const gun = ourClient(proxy.url, { file });
    const refusals = eventsOf(gun, 'refused');
    await ada(gun).write({ city: 'Oslo' });
    proxy.restore();
    await gun.synced();
    expect(refusals.all).toMatchObject([{ error: { code: 'WRITE_DENIED' } }]);
    expect([await held(U7), await documentOf(ada(gun))]).toEqual([ADA, ADA]);
    await gun.close();
    const alone = ourGun({ file });
    expect([await ada(alone).get('city').read(), await alone.get('users/u7').read()]).toEqual([undefined, undefined]);
  });

  test('a drop box, whose path may not be read, still takes a write', async () => {
    const { proxy, held } = await ruled({ read: ({ soul }) => !soul.startsWith('inbox') });
    await WAYS['offline, then a restart'](proxy, (gun) => gun.get('inbox').get('m1').write({ text: 'Hello' }));
    expect(await held(['inbox'])).toEqual({ m1: { text: 'Hello' } });
  });
});

test('deleted fields do not return after null and a text', async () => {
  const { url } = await ourRelay();
  const card = ourClient(url, { file: tempDir() }).get('order').get('card');
  for (const data of [{ number: 4242 }, null, 'pending', { brand: 'Visa' }]) await card.write(data, { until: 'peer' });
  expect(fieldsOf(await card.read())).toEqual({ brand: 'Visa' });
  expect(await documentAt(url, ['order', 'card'])).toEqual({ brand: 'Visa' });
});
