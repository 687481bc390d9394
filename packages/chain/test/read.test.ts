import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { lastingStore, open, plain, STORES, turn } from './open.js';

const keys = async (ref, query) => (await ref.list(query)).map(([key]) => key).join(' ');

describe.each(STORES)('%s', (_, store) => {
  test('list applies bounds, skips tombstones and resolves links', async () => {
    const { gun } = open(store());
    const node = gun.get('n').put({ a0: null, a1: null, aa: 1, ab: { n: 2 }, ac: 3, b: 4 });
    expect(await keys(node, { reverse: true, limit: 2 })).toBe('b ac');
    expect(await keys(node, { prefix: 'a', from: 'ab' })).toBe('ab ac');
    expect(await keys(node, { limit: 1 })).toBe('aa');
    expect(await keys(node, { limit: 0 })).toBe('');
    expect(await keys(node.get({ '.': { '*': 'a' } }), { from: 'ac' })).toBe('ac');
    expect(plain((await node.list({ from: 'ab', to: 'ab' }))[0][1])).toEqual({ n: 2 });
    expect(await gun.get('none').get('x').list()).toEqual([]);
    await expect(node.list({ limit: -1 })).rejects.toThrow(TypeError);
  });
});

test('entries streams a collection that does not fit the cache, and watches nothing between items', async () => {
  const store = lastingStore();
  const writer = open(store).gun;
  for (let n = 0; n < 5000; n++) writer.get('list').set({ n });
  await writer.close();
  const { gun, replica } = open(store, { limits: { cacheSize: 10_000 } });
  let count = 0;
  for await (const [, { n }] of gun.get('list').entries()) {
    expect(n).toBe(count++);
    if (n % 500 > 0) continue;
    expect(replica.graph.nodes.size).toBeLessThan(3100);
    expect(replica.queries.index.all()).toEqual([]);
  }
  expect(count).toBe(5000);
});

test('a failing store fails reads and lookups with its code', async () => {
  const store = lastingStore();
  store.read = () => Promise.reject(new Error('disk gone'));
  const { gun } = open(store);
  const failure = { code: 'STORE_FAILED', message: 'disk gone' };
  const ref = gun.get('a');
  await expect(ref.read()).rejects.toMatchObject(failure);
  await expect(ref.list()).rejects.toMatchObject(failure);
  await expect(ref.get('b').write({ n: 1 })).rejects.toMatchObject(failure);
  expect(await new Promise((resolve) => ref.subscribe(() => {}, resolve))).toMatchObject(failure);
  expect(await new Promise((resolve) => ref.once(resolve))).toBeUndefined();
  await gun.close();
});

test('close fails a read that is still waiting', async () => {
  const store = lastingStore();
  store.read = () => new Promise(() => {});
  const { gun } = open(store);
  const read = expect(gun.get('a').read()).rejects.toMatchObject({ code: 'CLOSED' });
  await gun.close();
  await read;
});

test('navigation', async () => {
  const { gun, reported } = open();
  const leaf = gun.get('a').get(5).get('c');
  expect(gun.get({ '#': 'a' }).get('5').get('c')).toBe(leaf);
  expect(leaf.back(2)).toBe(gun.get('a'));
  expect(leaf.back(0)).toBe(leaf.back());
  for (const levels of [-1, 9]) expect(leaf.back(levels)).toBe(gun);
  expect(JSON.stringify({ leaf })).toBe('{}');
  expect(await new Promise((resolve) => gun.get('', resolve))).toEqual({ err: '0 length key!' });
  await expect(gun.get(null).get('x').write(1)).rejects.toThrow('Invalid get request!');
  expect(reported).toHaveLength(2);
});

test('a chain that is held stays the one for its key, while others are collected', async () => {
  setFlagsFromString('--expose-gc');
  const list = open().gun.get('list');
  const held = Array.from({ length: 200 }, (_, index) => list.get(index))[70];
  const dropped = new WeakRef(list.get(150));
  await turn();
  runInNewContext('gc')();
  expect(dropped.deref()).toBeUndefined();
  const again = list.get(150);
  await turn();
  expect(list.get(70)).toBe(held);
  expect(list.get(150)).toBe(again);
});

test('a chain is released once nothing listens to it', async () => {
  setFlagsFromString('--expose-gc');
  const { gun } = open();
  const chain = new WeakRef(gun.get('a').get('b'));
  chain.deref().subscribe(() => {})();
  await turn();
  runInNewContext('gc')();
  expect(chain.deref()).toBeUndefined();
  expect(gun.status().synced).toBe(true);
});

describe.each(STORES)('%s, LEX queries in a row', (_, store) => {
  async function mapped(ref) {
    const items = [];
    ref.on((value, key) => items.push([key, plain(value)]));
    await turn();
    return items;
  }

  test('all apply to fields', async () => {
    const node = open(store()).gun.get('n').put({ a1: 1, b1: 2, b2: 3 });
    const bs = node.get({ '.': { '*': 'b' } });
    expect(await mapped(bs.map({ '<': 'b1' }))).toEqual([['b1', 2]]);
    expect(await mapped(bs.map({ '%': 1 }))).toEqual([['b1', 2]]);
    expect(await mapped(bs.map({ '*': 'a' }))).toEqual([]);
    expect(await keys(bs.get({ '-': 1 }))).toBe('b2 b1');
    expect(await keys(bs.once())).toBe('b1 b2');
  });

  test('pick souls and their fields alike for map and list', async () => {
    const { gun } = open(store());
    gun.get('u/1').put({ m: 1, n: 2 });
    gun.get('u/2').put({ m: 3 });
    const users = gun.get({ '#': { '*': 'u/' } });
    const listed = await gun.get({ '#': { '*': 'u/' }, '.': 'n' }).list();
    expect(listed.map(([key, node]) => [key, plain(node)])).toEqual([['u/1', { n: 2 }]]);
    expect(await mapped(users.map({ '=': 'n' }))).toEqual([['u/1', { n: 2 }]]);
    expect(await keys(users.once())).toBe('u/1 u/2');
  });
});

test.each(['a', 5, null])('list refuses %j as a query', async (query) => {
  await expect(open().gun.get('n').list(query)).rejects.toThrow('The query must be an object');
});

test('each read between writes that a guard holds sees its write, without going through all the others', async () => {
  const { gun, replica } = open();
  let looks = 0;
  const count = 500;
  replica.use({ guard: { async write() {} } });
  const reads = Array.from({ length: count }, (_, index) => {
    const entry = {
      get soul() {
        looks++;
        return `n${index}`;
      },
      field: 'v',
      value: index,
      state: 1,
    };
    replica.write({ entries: [entry] });
    return gun.get(`n${index}`).get('v').read();
  });
  expect(await Promise.all(reads)).toEqual(reads.map((_, index) => index));
  expect(looks).toBeLessThan(50 * count);
});
