import { fieldsRange, GunError } from '@x/graph';
import { memoryStore } from '@x/store-memory';
import { describe, expect, test } from 'vitest';
import { LiveRange, RangeFeed, readRange, rememberNeighbours } from '../dist/range.js';
import { COMPLETE, keyAt, LIST, numbers, OFFLINE, scriptedReplica } from './range-support.js';

const turn = () => new Promise(setImmediate);
const from = (n) => fieldsRange('list', { from: keyAt(n) });

/** A live range that is read again after each change, as its users do. */
function show(source, range, count, options?) {
  const view = { count, items: [], snapshot: undefined, refresh, live: new LiveRange(source, range, refresh, options) };
  function refresh() {
    view.snapshot = view.live.read(view.count);
    view.items = view.snapshot.items.map(({ item }) => item);
  }
  refresh();
  return view;
}

describe.each([
  ['one page', {}],
  ['adjoining pages', { pageSize: 3 }],
])('a live range of %s', (_, options) => {
  test('shows the first items, refills past deletions, and hears nothing beyond them', () => {
    const script = scriptedReplica(100);
    const view = show(script.source, LIST, 3, options);
    expect(view.snapshot).toMatchObject({ items: [], isReady: false, isComplete: false });
    script.answer();
    expect([view.items, view.snapshot.isComplete]).toEqual([[0, 1, 2], true]);
    expect(script.write(50, 'far')).toBe(false);
    for (const n of numbers(1, 20)) script.write(n, null);
    expect(view.snapshot).toMatchObject({ isReady: false, isComplete: false });
    script.answer();
    expect([view.items, view.snapshot.isComplete]).toEqual([[0, 20, 21], true]);
    view.live.close();
    expect(script.watches.size).toBe(0);
  });

  test('stays complete while its subscription is narrowed', () => {
    const script = scriptedReplica(100);
    const states = [];
    const live = new LiveRange(script.source, LIST, () => states.push(live.read(3).isComplete), options);
    live.read(3);
    script.answer();
    expect([states, script.asked.length, script.watches.size]).toEqual([[true, true], 2, 1]);
  });

  test('does not trust cached entries beyond an answer', () => {
    const script = scriptedReplica(100);
    script.source.replica.graph.merge(script.peer.get('list', keyAt(90)));
    for (const n of [1, 2]) script.write(n, null);
    const view = show(script.source, LIST, 3, options);
    script.answer();
    expect(view.items).toEqual([0, 3, 4]);
  });

  test('tells the end from the end of what is here', () => {
    const script = scriptedReplica(2);
    const view = show(script.source, { ...LIST, reverse: true }, 3, options);
    script.answer();
    expect(view.snapshot).toMatchObject({ isReady: true, isComplete: true, gaps: [] });
    script.disconnect();
    expect(view.items).toEqual([1, 0]);
    expect(view.snapshot).toMatchObject({ isReady: true, isComplete: false, state: OFFLINE, gaps: [0, 1, 2] });
  });
});

test('with a page size, a higher count asks only for what is new', () => {
  const script = scriptedReplica(100);
  const view = show(script.source, LIST, 10, { pageSize: 10 });
  script.answer();
  script.asked.length = 0;
  view.count = 20;
  view.refresh();
  script.answer();
  expect(view.items).toEqual(numbers(0, 20));
  expect(script.asked.map((query) => script.peer.read(query)[0].value)).toEqual([10, 10]);
});

test('under steady arrivals, it holds no more than its page and the one that it was cut from', () => {
  const script = scriptedReplica(10);
  const view = show(script.source, { ...LIST, reverse: true }, 3);
  script.answer();
  for (const round of numbers(1, 6)) {
    for (const n of numbers(10 * round, 10 * round + 10)) script.write(n, n);
    script.answer(1);
  }
  expect([view.items, script.watches.size]).toEqual([[59, 58, 57], 2]);
});

describe('gaps', () => {
  async function load(script, range, count) {
    const view = show(rememberNeighbours(script.source, script.network), range, count);
    await turn();
    script.answer();
    return view;
  }

  async function gapsOffline(script, range, count) {
    script.disconnect();
    const view = await load(script, range, count);
    view.live.close();
    return view.snapshot.gaps;
  }

  test('lie only between stretches that were loaded apart, and where an entry has been evicted', async () => {
    const script = scriptedReplica(100);
    for (const range of [LIST, from(50)]) (await load(script, range, 4)).live.close();
    expect(await gapsOffline(script, LIST, 20)).toEqual([4, 8]);
    expect(await gapsOffline(script, { ...LIST, reverse: true }, 20)).toEqual([0, 4]);
    script.source.replica.graph.nodes.get('list').delete(keyAt(1));
    expect(await gapsOffline(script, LIST, 20)).toEqual([1, 3, 7]);
  });

  test('include an item whose node is not here', async () => {
    const script = scriptedReplica(3);
    (await load(script, LIST, 3)).live.close();
    script.source.soulOf = ({ value }) => (value === 1 ? 'elsewhere' : undefined);
    script.source.toItem = ({ value }) => (value === 1 ? undefined : value);
    expect(await gapsOffline(script, LIST, 2)).toEqual([1]);
  });

  test.each([
    ['is', [4]],
    ['is not', [3, 4]],
  ])('before a write that %s confirmed when the link is found dead are %j', async (confirmed, gaps) => {
    const script = scriptedReplica(3);
    const view = await load(script, LIST, 10);
    script.unconfirmed = 1;
    script.write(9, 'own');
    if (confirmed === 'is') script.confirm();
    script.disconnect();
    expect(view.snapshot.gaps).toEqual(gaps);
    view.live.close();
  });

  test('are remembered in a bounded part of the store, which forgets the oldest', async () => {
    const store = memoryStore();
    const before = scriptedReplica(30_000, store);
    (await load(before, LIST, 30_000)).live.close();
    await turn();
    expect(JSON.stringify(await store.readSide('')).length).toBeLessThan(230_000);
    const after = scriptedReplica(30_000, store);
    for (const entry of after.peer.read(LIST)) after.source.replica.graph.merge(entry);
    expect(await gapsOffline(after, LIST, 30_000)).toEqual(numbers(0, 5000));
  });

  test('are all marked if the store cannot say', async () => {
    const failure = () => Promise.reject(new Error('Unplugged'));
    const script = scriptedReplica(2, { readSide: failure, write: failure });
    for (const entry of script.peer.read(LIST)) script.source.replica.graph.merge(entry);
    expect(await gapsOffline(script, LIST, 2)).toEqual([0, 1]);
  });
});

describe('readRange', () => {
  const options = { count: Infinity, check() {}, onPage: () => () => {} };

  async function nextPage(script, pages) {
    const next = pages.next();
    await turn();
    script.answer();
    return (await next).value?.map(({ item }) => item);
  }

  test('gives a page at a time, shows each answer to its check, and watches nothing in between', async () => {
    const script = scriptedReplica(1500);
    const answers = [];
    const pages = readRange(script.source, LIST, { ...options, check: (...answer) => answers.push(answer) });
    expect([await nextPage(script, pages), script.watches.size]).toEqual([numbers(0, 1000), 0]);
    script.disconnect();
    expect([await nextPage(script, pages), await nextPage(script, pages)]).toEqual([[], undefined]);
    expect(answers).toEqual([
      [COMPLETE, true, false],
      [OFFLINE, false, false],
    ]);
  });

  test('can be failed while it waits', async () => {
    const script = scriptedReplica(5);
    const fails = new Set();
    const onPage = (fail) => fails.add(fail) && (() => fails.delete(fail));
    const next = readRange(script.source, LIST, { ...options, onPage }).next();
    await turn();
    for (const fail of fails) fail(new GunError('CLOSED', 'Closed'));
    expect(script.watches.size).toBe(0);
    await expect(next).rejects.toMatchObject({ code: 'CLOSED' });
    expect(fails.size).toBe(0);
  });
});

test('a feed gives every item, and then only what changes', () => {
  const script = scriptedReplica(3);
  const calls = [];
  const feed = new RangeFeed(script.source, LIST, {
    onItem: (_key, item) => calls.push(item),
    onProgress: (_state, isCaughtUp) => calls.push(isCaughtUp),
  });
  feed.start();
  script.answer();
  script.write(1, null);
  expect(calls).toEqual([0, 1, 2, true, undefined, true]);
  feed.close();
  expect(script.write(2, null)).toBe(false);
});
