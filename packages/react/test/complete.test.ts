import { cleanup, tcpProxy } from '@x/testkit';
import { expect, test } from 'vitest';
import { CollectionSource, normalizeQuery } from '../src/collection-source.js';
import { ValueSource } from '../src/value-source.js';
import { toTimeline, WindowSource } from '../src/window-source.js';
import { eventually, keyAt, mount, openGun, openRelay, rowsOf } from './support.js';

const mountCollection = (ref, query = {}) => mount(new CollectionSource(ref, normalizeQuery(query)));

async function openLink() {
  const { url, writer } = await openRelay();
  const proxy = await tcpProxy(url);
  const gun = openGun([proxy.url]);
  async function cut() {
    proxy.cut();
    await eventually(() => gun.status().connection).toBe('offline');
  }
  function restore() {
    proxy.restore();
    gun.opt({ peers: { [proxy.url]: null } });
    gun.opt({ peers: [proxy.url] });
  }
  return { gun, writer, cut, restore };
}

test('a value is complete only while a peer answers for it', async () => {
  const { gun, writer, cut, restore } = await openLink();
  await writer.get('ada').write({ pet: { name: 'Rex' }, city: 'Paris' }, { until: 'peer' });
  const name = mount(new ValueSource(gun.get('ada').get('pet').get('name')));
  expect(name()).toMatchObject({ loading: true, complete: false });
  await eventually(name).toMatchObject({ value: 'Rex', complete: true });
  expect(new ValueSource(gun.get('ada').get('pet').get('name')).getSnapshot().complete).toBe(true);

  await cut();
  const [city, age] = ['city', 'age'].map((field) => mount(new ValueSource(gun.get('ada').get(field))));
  await eventually(name).toMatchObject({ value: 'Rex', loading: false, complete: false });
  for (const state of [city, age]) await eventually(state).toMatchObject({ loading: false, complete: false });
  restore();
  await eventually(city).toMatchObject({ value: 'Paris', complete: true });
  await eventually(age).toMatchObject({ value: undefined, complete: true });
});

test('an answer is complete in the render that shows it', async () => {
  const { gun } = await openLink();
  for (const source of [
    new ValueSource(gun.get('ada').get('age')),
    new CollectionSource(gun.get('bob').get('todos'), normalizeQuery({})),
  ]) {
    const first = await new Promise((resolve) => cleanup(source.subscribe(() => resolve(source.getSnapshot()))));
    expect(first).toMatchObject({ loading: false, complete: true });
  }
});

test('a collection tells its end from the end of what is here, and marks gaps', async () => {
  const { gun, writer, cut, restore } = await openLink();
  await writer.get('rows').write(rowsOf(12), { until: 'peer' });
  const tail = mountCollection(gun.get('rows'), { from: keyAt(10) });
  const rows = mountCollection(gun.get('rows'), { pageSize: 4 });
  const summary = () => ({ ...rows(), items: rows().items.map(({ key }) => Number(key.slice(1))) });
  await eventually(tail).toMatchObject({ hasMore: false, complete: true, gaps: [] });
  await eventually(summary).toMatchObject({ items: [0, 1, 2, 3], hasMore: true, complete: true });

  await cut();
  await eventually(summary).toMatchObject({ items: [0, 1, 2, 3], complete: false, gaps: [] });
  rows().loadMore();
  await eventually(summary).toMatchObject({
    items: [0, 1, 2, 3, 4, 10, 11],
    gaps: [5, 7],
    hasMore: true,
    loading: false,
    complete: false,
  });
  restore();
  await eventually(summary).toMatchObject({ items: [0, 1, 2, 3, 4, 5, 6, 7], gaps: [], complete: true });
  rows().loadMore();
  await eventually(() => [rows().items.length, rows().hasMore, rows().complete]).toEqual([12, false, true]);
});

test('a collection behind a link that was never seen is not known to be empty', async () => {
  const { gun, cut, restore } = await openLink();
  await cut();
  const state = mountCollection(gun.get('ada').get('todos'));
  await eventually(state).toMatchObject({ items: [], loading: false, hasMore: true, complete: false });
  restore();
  await eventually(state).toMatchObject({ items: [], loading: false, hasMore: false, complete: true });
});

test('a time window passes on what it knows', async () => {
  const { gun, cut, restore } = await openLink();
  await cut();
  const state = mount(new WindowSource(toTimeline(gun.get('log'), {})));
  await eventually(state).toMatchObject({ loading: false, complete: false, atOldest: false, gaps: [0] });
  restore();
  await eventually(state).toMatchObject({ loading: false, complete: true, atOldest: true, gaps: [] });
});
