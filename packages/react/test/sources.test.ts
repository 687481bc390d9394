import { Chain } from '@x/chain';
import Gun, { memoryStore } from '@x/gun';
import { addGuard } from '@x/sync';
import { cleanup, seededRandom } from '@x/testkit';
import { describe, expect, test } from 'vitest';
import { CollectionSource, normalizeQuery } from '../src/collection-source.js';
import { ValueSource } from '../src/value-source.js';
import { eventually, keyAt, mount, openGun, openRelay } from './support.js';

const mountCollection = (ref, query = {}) => mount(new CollectionSource(ref, normalizeQuery(query)));
const keysOf = ({ items }) => items.map(({ key }) => key);
const numbers = (count) => Object.fromEntries(Array.from({ length: count }, (_, index) => [keyAt(index), index]));

describe('a collection', () => {
  test.each([{}, { reverse: true }, { from: keyAt(10), to: keyAt(45) }, { prefix: 'k002', reverse: true }])(
    'equals a sorted array under writes, removals and paging: %o',
    async (query) => {
      const random = seededRandom();
      const { url, writer } = await openRelay();
      const gun = openGun([url]);
      const model = new Set(Object.keys(numbers(60)));
      await writer.get('rows').write(numbers(60), { until: 'peer', state: 1 });
      const pageSize = 1 + random.int(4);
      const state = mountCollection(gun.get('rows'), { ...query, pageSize });
      const { prefix = '', from = '', to = 'z' } = query;
      let count = pageSize;
      for (let step = 0; step < 60; step++) {
        const all = [...model].filter((key) => key.startsWith(prefix) && key >= from && key <= to).sort();
        if (query.reverse) all.reverse();
        const expected = [all.slice(0, count), all.length > count, false];
        await eventually(() => [keysOf(state()), state().hasMore, state().loading]).toEqual(expected);
        if (random() < 0.15) {
          if (state().hasMore && !state().loading) count += pageSize;
          state().loadMore();
          continue;
        }
        const start = random.int(60);
        const value = random() < 0.5 ? null : step;
        const keys = Array.from({ length: 1 + random.int(12) }, (_, index) => keyAt(start + index));
        for (const key of keys) model[value === null ? 'delete' : 'add'](key);
        const author = random.pick([gun, writer]);
        await author
          .get('rows')
          .write(Object.fromEntries(keys.map((key) => [key, value])), { until: 'peer', state: 2 + step });
      }
    },
  );

  test('is sent nothing beyond its pages', async () => {
    const { url, writer } = await openRelay();
    await writer.get('rows').write(numbers(2000), { until: 'peer' });
    const gun = openGun([url]);
    const state = mountCollection(gun.get('rows'), { pageSize: 10 });
    await eventually(() => state().items.length).toBe(10);
    await gun.synced();
    await writer.get('rows').write({ [keyAt(1500)]: 'far' }, { until: 'peer' });
    await writer.get('rows').write({ a: 'near' }, { until: 'peer' });
    await eventually(() => keysOf(state())[0]).toBe('a');
    expect(Chain.internals(gun).context.replica.graph.nodes.get('rows').size).toBe(12);

    state().loadMore();
    expect(state()).toMatchObject({ loading: true, hasMore: true });
    state().loadMore();
    await eventually(() => [state().items.length, state().loading]).toEqual([20, false]);
  });

  test('follows its link, and is empty where there is none', async () => {
    const gun = openGun();
    const state = mountCollection(gun.get('user').get('list'));
    await eventually(state).toMatchObject({ items: [], loading: false, hasMore: false });
    gun.get('user').get('list').put({ a: 1 });
    await eventually(() => keysOf(state())).toEqual(['a']);
    gun
      .get('user')
      .get('list')
      .put(gun.get('other').put({ b: 1 }));
    await eventually(() => keysOf(state())).toEqual(['b']);
    state().items[0].ref.put(null);
    await eventually(() => keysOf(state())).toEqual([]);
  });
});

describe('a value', () => {
  test('tells absence from loading, takes functions, and shows a refused write until the next', async () => {
    const state = mount(new ValueSource(openGun().get('a').get('b').get('count')));
    expect(state()).toMatchObject({ value: undefined, loading: true });
    await eventually(state).toMatchObject({ value: undefined, loading: false });
    for (let times = 0; times < 3; times++) state().set((count = 0) => count + 1);
    expect(state().value).toBe(3);
    state().set(Number.NaN);
    await eventually(state).toMatchObject({ value: 3, error: { code: 'INVALID_DATA' } });
    state().set(null);
    expect(state()).toMatchObject({ value: null, error: undefined });
  });

  test('is there in the first render if it is cached, and is not rendered again on subscribing', async () => {
    const ref = openGun().get('alice');
    const first = mount(new ValueSource(ref.put({ age: 30, pet: { name: 'Rex' } })));
    await eventually(() => first().value?.age).toBe(30);
    const source = new ValueSource(ref);
    const before = source.getSnapshot();
    expect(before).toMatchObject({ value: { age: 30 }, loading: false });
    expect(mount(source)()).toBe(before);
  });
});

test('a failing store gives an error, which ends when the store recovers', async () => {
  const store = memoryStore();
  const read = store.read.bind(store);
  store.read = () => Promise.reject(new Error('Unplugged'));
  const gun = Gun({ store });
  cleanup(() => gun.close());
  const states = [mount(new ValueSource(gun.get('a').get('b'))), mountCollection(gun.get('rows'))];
  for (const state of states)
    await eventually(state).toMatchObject({ loading: false, error: { code: 'STORE_FAILED' } });
  store.read = read;
  for (const state of states) await eventually(state).toMatchObject({ loading: false, error: undefined });
});

test('a write that a guard refuses is taken back', async () => {
  const gun = openGun();
  await gun.get('a').write({ text: 'kept' });
  addGuard(Chain.internals(gun).context.replica, {
    write() {
      throw new Error('Read only');
    },
  });
  const state = mount(new ValueSource(gun.get('a').get('text')));
  await eventually(() => state().value).toBe('kept');
  state().set('refused');
  await eventually(() => [state().value, state().error?.message]).toEqual([
    'kept',
    expect.stringContaining('Read only'),
  ]);
});
