import { addGuard } from '@x/sync';
import { describe, expect, test } from 'vitest';
import { Chain, resolveSoul } from '../dist/index.js';
import { lastingStore, open, plain, STORES, turn } from './open.js';

describe.each(STORES)('%s', (_, store) => {
  test('nested objects become nodes named after their path, and merge', async () => {
    const { gun } = open(store());
    gun.get('a').put({ b: { c: { d: 1 } } });
    gun.get('a').get('b').get('c').get('e').put(2);
    const node = await gun.get('a').get('b').get('c').read();
    expect(node).toMatchObject({ _: { '#': 'a/b/c' }, d: 1, e: 2 });
  });

  test('an object over a tombstone does not bring old fields back', async () => {
    const ref = open(store()).gun.get('a').get('b');
    ref.put({ old: 1, n: 1 }).put(null, null).put({ n: 2 });
    const node = await ref.read();
    expect(plain(node)).toEqual({ n: 2 });
    expect(node._['#']).toMatch(/^a\/b\/[0-9a-z]+$/);
  });

  test.each([
    [{ ok: 1, x: [1] }, 'Array at a.x'],
    [{ ok: 1, x: { y: undefined } }, 'undefined at a.x.y'],
    [{ ok: 1, '': 1 }, 'the name ""'],
    [5, 'Data at root of graph must be a node'],
  ])('invalid data %j writes nothing', async (data, message) => {
    const { gun, replica, reported } = open(store());
    const ack = await new Promise((resolve) => gun.get('a').put(data, resolve));
    expect(ack).toEqual({ code: 'INVALID_DATA', err: expect.stringContaining(message) });
    await expect(gun.get('a').write(data)).rejects.toMatchObject({ code: 'INVALID_DATA' });
    gun.get('a').put(data);
    await turn();
    expect([replica.graph.nodes.size, reported.length]).toEqual([0, 1]);
  });

  test('empty objects are acked, and lose no sibling', async () => {
    const { gun } = open(store());
    await gun.get('a').write({});
    await gun.get('a').write({ empty: {}, full: { n: 1 } });
    expect(await gun.get('a').get('full').get('n').read()).toBe(1);
  });

  test('set takes objects, primitives, chains, links and nodes', async () => {
    const { gun } = open(store());
    const list = gun.get('app').get('list');
    gun.get('people').put({ ann: { n: 2 } });
    await gun.get('bob').write({ n: 3 });
    const bob = await gun.get('bob').read();
    const item = list.set({ n: 1 });
    list.set('text');
    const ann = gun.get('people').get('ann');
    expect(list.set(ann)).toBe(ann);
    for (const same of [gun.get('bob'), { '#': 'bob' }, bob]) list.set(same);
    const items = Object.fromEntries((await list.list()).map(([key, value]) => [key, plain(value)]));
    const soul = await resolveSoul(item);
    expect(items).toMatchObject({ bob: { n: 3 }, 'people/ann': { n: 2 }, [soul]: { n: 1 } });
    expect(Object.values(items)).toHaveLength(4);
    expect(await new Promise((resolve) => list.set(ann, resolve))).toEqual({ ok: true });
    const ack = await new Promise((resolve) => list.set(ann.get('n'), resolve));
    expect(ack.err).toContain('a link to a primitive at people.ann.n');
  });

  test('the ids of set sort in call order', async () => {
    const list = open(store()).gun.get('app').get('list');
    const numbers = Array.from({ length: 3000 }, (_, n) => n);
    for (const n of numbers) list.set(n);
    expect((await list.list()).map(([, n]) => n)).toEqual(numbers);
  });

  test('a node from a callback is linked to, and written only if edited', async () => {
    const { gun, replica } = open(store());
    const stale = await gun.get('rex').put({ age: 1 }).read();
    const fresh = await gun.get('rex').put({ age: 2 }).read();
    gun.get('ann').put({ pet: stale });
    expect(await gun.get('ann').get('pet').get('age').read()).toBe(2);
    gun.get('ann').put({ pet: { ...fresh, age: 3 } });
    expect(await gun.get('rex').get('age').read()).toBe(3);
    expect([...replica.graph.nodes.keys()]).toEqual(['rex', 'ann']);
  });

  test('a write through map is an error', async () => {
    await expect(open(store()).gun.get('l').map().get('k').write(1)).rejects.toThrow('maps over many');
  });

  test('a function, an explicit state, and the root', async () => {
    const { gun, replica } = open(store());
    gun.get('a').put((go) => go({ n: 1 }), null, { state: 5 });
    expect((await gun.get('a').read())._['>']).toEqual({ n: 5 });
    expect(gun.put({ n: 2 })).toBe(gun);
    expect(replica.graph.nodes.size).toBe(2);
    await expect(gun.write(1)).rejects.toThrow('must be a node');
  });

  test('seal sees a write with its extra entries, and keeps its order', async () => {
    const { gun } = open(store());
    Chain.internals(gun).context.seal = async (entries, { mark }) => {
      if (!mark) throw new Error('unsigned');
      await turn();
      return entries.map((entry) => (entry.field === 'n' ? { ...entry, value: mark } : entry));
    };
    const extra = (soul, state) => [{ soul: 'index', field: soul, value: true, state }];
    gun.get('a').get('b').put({ n: 1 }, null, { mark: 'first', extra });
    const refused = gun.get('a').get('b').write({ n: 2 });
    gun.get('a').get('b').put({ n: 3 }, null, { mark: 'last' });
    await expect(refused).rejects.toThrow('unsigned');
    expect(await gun.get('a').get('b').get('n').read()).toBe('last');
    expect(plain(await gun.get('index').read())).toEqual({ 'a/b': true });
  });
});

test('a write through an unknown path finds the link, with the data as it was at the call', async () => {
  const store = lastingStore();
  await open(store)
    .gun.get('a')
    .write({ b: { '#': 'elsewhere' } });
  const { gun } = open(store);
  const data = { deep: { n: 1 } };
  gun.get('a').get('b').put(data);
  data.deep.n = 2;
  expect(gun.status()).toMatchObject({ synced: false, unconfirmed: 1 });
  await gun.close();
  expect(await open(store).gun.get('elsewhere/deep').get('n').read()).toBe(1);
  await expect(gun.get('a').write({ n: 1 })).rejects.toMatchObject({ code: 'CLOSED' });
  await expect(gun.get('a').read()).rejects.toMatchObject({ code: 'CLOSED' });
});

test('a long queue looks its paths up together, and releases them', async () => {
  const store = lastingStore();
  const { gun, replica } = open(store);
  const users = gun.get('app').get('users');
  for (let n = 0; n < 10_000; n++) users.get(n).put({ n });
  await gun.synced();
  expect(store.reads.length).toBeLessThan(4);
  expect(replica.graph.nodes.get('app/users').size).toBe(10_000);
  expect(replica.queries.index.all()).toEqual([]);
});

test('status events count writes that wait for a lookup', async () => {
  const { gun } = open(lastingStore());
  const counts = [];
  Chain.internals(gun).context.seal = (entries) => turn().then(() => entries);
  gun.on('status', ({ unconfirmed }) => counts.push(unconfirmed));
  await gun.get('a').get('b').write({ n: 1 });
  await turn();
  expect(counts).toEqual([1, 0]);
});

test('a mistyped until is refused, not taken for local', async () => {
  const ref = open().gun.get('a');
  await expect(ref.write({ n: 1 }, { until: 'peers' })).rejects.toThrow('Invalid until: peers');
  expect(await ref.read()).toBeUndefined();
});

test.each(['close', 'synced'])('%s waits for a write that a guard is still judging', async (method) => {
  const store = lastingStore();
  const { gun, replica, reported } = open(store);
  addGuard(replica, { write: turn });
  gun.get('a').put({ n: 1 });
  await gun[method]();
  expect(replica.graph.get('a', 'n')?.value).toBe(1);
  await gun.close();
  expect(await open(store).gun.get('a').get('n').read()).toBe(1);
  expect(reported).toEqual([]);
});

test('a guard that reads what it is judging, after an await, is waited for by one read at most', async () => {
  const { gun, replica } = open(undefined, { lackMs: 60_000 });
  const waits = [];
  const { after } = replica.host;
  replica.host.after = (ms, task) => after(0, () => waits.push(ms) && task());
  const found = [];
  addGuard(replica, {
    async write({ soul }) {
      await null;
      found.push(await gun.get(soul).get('n').read());
    },
  });
  for (const n of [1, 2, 3]) await gun.get('a').write({ n });
  expect(found).toEqual([undefined, 1, 2]);
  expect(waits).toEqual([1000]);
});
