import { describe, expect, test, vi } from 'vitest';
import { keyOf } from '../dist/index.js';
import { lastingStore, open, plain, STORES, spy, turn } from './open.js';

describe.each(STORES)('%s', (_, store) => {
  test('on gives one fresh snapshot per change, before put returns', async () => {
    const ref = open(store()).gun.get('a').get('b');
    const seen = [];
    ref.on((node) => seen.push(node));
    ref.put({ x: 1, y: 2 });
    await turn();
    ref.on(() => {});
    ref.get('x').put(3);
    expect(seen.map(plain)).toEqual([
      { x: 1, y: 2 },
      { x: 3, y: 2 },
    ]);
  });

  test('on follows a link as it changes, and lets the old node go', async () => {
    const { gun } = open(store());
    const seen = spy();
    gun.get('one').put({ n: 1 });
    gun.get('two').put({ n: 2 });
    const link = gun.get('a').get('link');
    link.get('n').on(seen);
    for (const value of [gun.get('one'), gun.get('one'), gun.get('two'), null]) {
      link.put(value);
      await turn();
    }
    gun.get('one').put({ n: 9 });
    expect(seen.calls.map(([, n]) => n)).toEqual([1, 2, undefined]);
  });

  test('change gives only changed fields, even when a listener writes', async () => {
    const ref = open(store()).gun.get('a');
    await ref.put({ x: 1, y: 1 }).read();
    const seen = spy();
    ref.on(({ x, y }) => x === 2 && y === 1 && ref.put({ y: 2 })).on(seen, { change: true });
    await turn();
    ref.put({ x: 2 });
    expect(seen.calls.map(([, node]) => node)).toEqual([{ x: 1, y: 1 }, { y: 2 }, { x: 2 }]);
  });

  test('off ends a chain and those below it; a subscription ends itself alone', async () => {
    const { gun, replica } = open(store());
    const [parent, field, items, first] = [spy(), spy(), spy(), vi.fn((_value, _key, _message, self) => self.off())];
    const node = gun.get('a').on(parent).on(first);
    node.get('x').on(field).off();
    node.map().on(items);
    node.map().off();
    await turn();
    node.put({ x: 1 }).put({ x: 2 });
    expect([parent.calls, field.calls, items.calls, first.mock.calls].map((calls) => calls.length)).toEqual([
      2, 0, 0, 1,
    ]);
    node.get('x').get('y').on(field);
    node.off();
    expect(replica.queries.index.all()).toEqual([]);
  });

  test('map().on calls once per item and per change, on the item', async () => {
    const list = open(store()).gun.get('app').get('list');
    const seen = [];
    list.map().on(function (value, key) {
      seen.push([plain(value), keyOf(this) === key]);
    });
    const item = list.set({ n: 1 });
    await turn();
    list.set({ n: 2 });
    item.get('n').put(3);
    item.put(null);
    expect(seen).toEqual([{ n: 1 }, { n: 2 }, { n: 3 }, null].map((value) => [value, true]));
  });

  test('map().once sees future items; once().map() does not', async () => {
    const { gun, replica } = open(store());
    const list = gun.get('list').put({ a: 1, b: { n: 2 } });
    const [all, present] = [spy(), spy()];
    list.once().map().once(present);
    await turn();
    expect(replica.queries.index.all()).toEqual([]);
    list.map().once(all);
    await turn();
    list.put({ a: 5, b: { n: 6 }, c: { n: 3 } });
    await turn();
    expect(present.calls).toEqual([
      ['a', 1],
      ['b', { n: 2 }],
    ]);
    expect(all.calls).toEqual([...present.calls, ['c', { n: 3 }]]);
  });

  test('map(fn) drops, keeps and replaces, and runs once with or without a listener', async () => {
    const list = open(store()).gun.get('list');
    await list.write({ a: { n: 1 }, b: { n: 2 }, c: { n: 3 } });
    const pick = vi.fn((item) => [undefined, item, false][item.n - 1]);
    const [live, once, below, idle] = [spy(), spy(), spy(), spy()];
    list.map(pick).on(live);
    list.map(idle);
    await turn();
    expect([pick.mock.calls.length, idle.calls.length]).toEqual([3, 3]);
    list.map(pick).once(once);
    list.map(pick).get('n').on(below);
    await turn();
    expect(Object.fromEntries(live.calls)).toEqual({ b: { n: 2 }, c: false });
    expect(once.calls).toEqual(live.calls);
    list.get('b').put({ n: 1 });
    expect(below.calls).toEqual([['n', 2]]);
  });

  test.each([
    [{ '.': { '*': 'a' } }, 'a ab abc'],
    [{ '.': { '=': 'ab' } }, 'ab'],
    [{ '.': { '>': 'ab', '<': 'c' } }, 'ab abc b c'],
    [{ '.': { '>': 'a' }, '%': 3 }, 'a ab abc'],
    [{ '.': { '>': 'a' }, '%': 2, '-': 1 }, 'ca c'],
  ])('LEX %j matches %s', async (lex, keys) => {
    const node = open(store()).gun.get('n').put({ a: 'x', ab: 'x', abc: 'x', b: 'x', c: 'x', ca: 'x' });
    const [viaGet, viaMap, all] = [spy(), spy(), spy()];
    node.get(lex).map().on(viaGet);
    node.map(lex).once(viaMap);
    node.map().on(all);
    await turn();
    for (const { calls } of [viaGet, viaMap]) expect(calls.map(([key]) => key).join(' ')).toBe(keys);
    expect(Object.keys(plain(await node.get(lex).read())).join(' ')).toBe(keys);
    expect(all.calls).toHaveLength(6);
  });

  test('LEX on souls gives each matching node', async () => {
    const { gun } = open(store());
    for (const soul of ['K', 'L', 'L2']) gun.get(soul).put({ x: 1, y: 2 });
    const seen = spy();
    const nodes = gun.get({ '#': { '*': 'L' } });
    nodes.map().on(seen);
    await turn();
    gun.get('L3').put({ x: 1, y: 2 });
    await turn();
    expect(seen.calls).toEqual(['L', 'L2', 'L3'].map((soul) => [soul, { x: 1, y: 2 }]));
    expect((await nodes.list({ reverse: true, limit: 2 })).map(([soul]) => soul)).toEqual(['L3', 'L2']);
  });

  test('once, get(cb) and subscribe say when there is nothing', async () => {
    const ref = open(store()).gun.get('a').get('constructor');
    const [once, messages, values] = [spy(), [], []];
    ref.once(once).get(({ put }) => messages.push(put));
    const stop = ref.subscribe((value) => values.push(value));
    expect([once.calls, values]).toEqual([[], [undefined]]);
    await turn();
    ref.put(1);
    stop();
    ref.put(2);
    expect([once.calls, messages, values]).toEqual([[['constructor', undefined]], [undefined, 1, 2], [undefined, 1]]);
    ref.put({ n: 1 });
    expect(await new Promise((resolve) => ref.get(resolve, true))).toMatch(/^a\/constructor\/\w+$/);
  });

  test('a listener that throws is reported, and harms no other', async () => {
    const { gun, reported } = open(store());
    const seen = spy();
    const ref = gun.get('a').get('n');
    ref.on(() => JSON.parse('{')).on(seen);
    await ref.write(1);
    expect([seen.calls, reported.map(({ name }) => name)]).toEqual([[['n', 1]], ['SyntaxError']]);
  });
});

test('a rolled-back value is delivered as undefined', () => {
  const { gun, replica } = open();
  const seen = spy();
  gun.get('a').map().on(seen);
  gun.get('a').put({ n: 1 });
  const entries = [replica.graph.get('a', 'n')];
  replica.retract(entries);
  replica.showRetracted(entries);
  expect(seen.calls.map(([, n]) => n)).toEqual([1, undefined]);
});

test('a big backlog comes in slices, and a local write does not wait for it', async () => {
  const list = open().gun.get('list');
  for (let n = 0; n < 1200; n++) list.set({ n });
  const seen = spy();
  list.map().on(seen);
  expect(seen.calls).toHaveLength(500);
  list.set({ n: -1 });
  expect(seen.calls.at(-1)[1]).toEqual({ n: -1 });
  await vi.waitFor(() => expect(seen.calls).toHaveLength(1201));
  expect(new Set(seen.calls.map(([key]) => key)).size).toBe(1201);
});

test('map() over stored nodes gives each whole, and ending it opens no query', async () => {
  const store = lastingStore();
  const writer = open(store).gun;
  for (let n = 0; n < 700; n++) writer.get('list').set({ n, m: n });
  await writer.close();
  const { gun, replica, queries } = open(store);
  const seen = spy();
  gun.get('list').map().on(seen).get('n').on(spy());
  await vi.waitFor(() => expect(seen.calls).toHaveLength(700));
  expect(seen.calls.every(([, { n, m }]) => n === m && n >= 0)).toBe(true);
  queries.length = 0;
  gun.off();
  expect([queries, replica.queries.index.all()]).toEqual([[], []]);
});

describe('an item that arrived whole under a map', () => {
  function arrived() {
    const { gun, replica } = open();
    const heard = spy();
    const list = gun.get('app').get('list');
    list.put({ none: null });
    list.map().on(heard);
    list.get('a').put({ n: 1 });
    expect(heard.calls.splice(0).at(-1)).toEqual(['a', { n: 1 }]);
    return { gun, replica, list, heard, item: gun.get('app/list/a') };
  }

  test('is heard once for each change, by the same chain', () => {
    const { list, heard, item } = arrived();
    const chains = [];
    list.map().on(function (_, key) {
      if (key === 'b') chains.push(this);
    });
    list.get('a').put({ '#': 'app/list/a' });
    item.put({ n: 2 });
    list.get('a').put({ n: 3 });
    expect(heard.calls.map(([, { n }]) => n)).toEqual([2, 3]);
    list.get('b').put({ n: 1 });
    list.get('b').put({ n: 2 });
    expect(chains).toHaveLength(2);
    expect(chains[0]).toBe(chains[1]);
  });

  test('is let go when its link changes', () => {
    const { list, heard, item } = arrived();
    list.get('a').put(null);
    item.put({ n: 2 });
    expect(heard.calls).toEqual([['a', null]]);
  });

  test('is withdrawn when the collection is replaced', () => {
    const { gun, heard, item } = arrived();
    gun.get('app').get('list').put({ '#': 'other' });
    item.put({ n: 2 });
    expect(heard.calls).toContainEqual(['a', undefined]);
    expect(heard.calls).not.toContainEqual(['a', { n: 2 }]);
  });

  test('is withdrawn when it is rolled back', () => {
    const { replica, heard } = arrived();
    const entries = replica.graph.nodes.get('app/list/a').values();
    replica.retract(entries);
    replica.showRetracted(entries);
    expect(heard.calls).toEqual([['a', undefined]]);
  });

  test('is watched until the listener ends', () => {
    const { replica, list, heard, item } = arrived();
    const key = { soul: 'app/list/a', field: 'n' };
    expect(replica.queries.covers(key)).toBe(true);
    list.off();
    expect(replica.queries.covers(key)).toBe(false);
    item.put({ n: 2 });
    expect(heard.calls).toEqual([]);
  });

  test('is heard under each key that links to it', () => {
    const { list, heard, item } = arrived();
    list.get('b').put(item);
    heard.calls.length = 0;
    item.put({ n: 2 });
    expect(heard.calls.map(([key]) => key).sort()).toEqual(['a', 'b']);
  });
});

describe.each(STORES)('%s, a listener that restores the link whose loss it hears of', (_, store) => {
  test('gets each item back one time, and goes on hearing changes', async () => {
    const { gun } = open(store());
    const link = gun.get('app').get('list');
    await gun.get('items').write({ a: 1, b: 2 });
    await link.write({ '#': 'items' });
    const seen = [];
    let isRestored = false;
    link.map().on((value, key) => {
      seen.push(`${key}=${value}`);
      if (value !== undefined || isRestored) return;
      isRestored = true;
      link.put({ '#': 'items' });
    });
    await turn();
    await link.write(null);
    await turn();
    await gun.get('items').write({ a: 3, c: 4 });
    expect(seen.join(' ')).toBe('a=1 b=2 a=undefined b=undefined a=1 b=2 a=3 c=4');
  });

  test('hears of the loss of every item of a nested map, when the link leads elsewhere', async () => {
    const { gun } = open(store());
    const link = gun.get('app').get('rows');
    await link.write({ row: { a: 1, b: 2 } });
    const seen = [];
    const cells = link.map().map();
    cells.on((value, key) => {
      if (seen.push(`${key}=${value}`) === 3) link.put({ '#': 'empty' });
    });
    await turn();
    await link.write(null);
    expect(seen.join(' ')).toBe('a=1 b=2 a=undefined b=undefined');
  });
});
