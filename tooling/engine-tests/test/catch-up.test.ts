import { nodeRange } from '@x/graph';
import { lmdbStore } from '@x/store-lmdb';
import { memoryStore } from '@x/store-memory';
import { seededRandom, tcpProxy, tempDir } from '@x/testkit';
import { expect, test } from 'vitest';
import { client, collection, link, relay } from './peers.js';

const everything = { from: { soul: '', field: '' } };
const stored = async ({ replica }) => {
  await replica.flushed();
  return (await replica.store.read([everything]))[0];
};
const wide = (count) => ({ wide: Object.fromEntries(Array.from({ length: count }, (_, n) => [`f${n}`, n])) });

/** Cuts the link, runs `change`, and gives the bytes of the reconnection as a share of those so far. */
async function reconnectionCost(proxy, reader, change) {
  await reader.network.synced();
  const total = () => proxy.bytes.up + proxy.bytes.down;
  const fullLoad = total();
  const offline = new Promise((resolve) => reader.network.on('bye', resolve));
  proxy.cut();
  await offline;
  await change();
  proxy.restore();
  await reader.network.synced();
  const cost = (total() - fullLoad) / fullLoad;
  console.log(`${total() - fullLoad} of ${fullLoad} bytes: ${(cost * 100).toFixed(2)}%`);
  return cost;
}

const readers = {
  'a client': async (url) => client(url),
  'a client with a store': async (url) => client(url, { store: memoryStore() }),
  'a relay': (url) => relay({ peers: [url] }),
};

test.each(Object.keys(readers))(
  '10 changes among 50,000 fields cost %s at most a fiftieth of a full load',
  async (kind) => {
    const random = seededRandom();
    const server = await relay();
    await server.write(wide(50_000));
    const proxy = await tcpProxy(server.url);
    const reader = await readers[kind](proxy.url);
    await reader.watch(nodeRange('wide')).settled();
    const changes = Object.fromEntries(Array.from({ length: 10 }, () => [`f${random.int(50_000)}`, 'changed']));
    // Last week's state: what an offline writer would bring, and no cursor would find.
    const state = server.replica.graph.get('wide', 'f0').state + 0.001;
    expect(await reconnectionCost(proxy, reader, () => server.write({ wide: changes }, { state }))).toBeLessThan(0.02);
    expect(reader.valuesOf(nodeRange('wide'))).toEqual({ ...wide(50_000).wide, ...changes });
  },
);

test.each(Object.keys(readers))('10 changes among 10,000 linked nodes cost %s at most a fiftieth', async (kind) => {
  const random = seededRandom();
  const server = await relay();
  await server.write(collection(10_000));
  const proxy = await tcpProxy(server.url);
  const reader = await readers[kind](proxy.url);
  await reader.watch({ ...nodeRange('list'), follow: true }).settled();
  const changes = Object.fromEntries(Array.from({ length: 10 }, () => [`item${random.int(10_000)}`, { done: true }]));
  expect(await reconnectionCost(proxy, reader, () => server.write(changes))).toBeLessThan(0.02);
  for (const soul of Object.keys(changes)) expect(reader.valuesOf(nodeRange(soul)).done).toBe(true);
});

test('a client gives what it watches back to a relay whose disk was wiped', async () => {
  const first = await relay();
  await first.write(collection(1000));
  const before = await stored(first);
  const reader = client(first.url);
  await reader.watch({ ...nodeRange('list'), follow: true }).settled();
  await first.close();
  const wiped = await relay({ port: first.port });
  await reader.network.synced();
  await reader.read(nodeRange('after the offers'));
  expect(await stored(wiped)).toEqual(before);
});

test('a client gives back what it has cached of a node that a reply newly links to', async () => {
  const first = await relay();
  await first.write({ item: { title: 'Newer', note: 'Only here' } });
  const reader = client(first.url);
  await reader.read(nodeRange('item'));
  await first.close();
  reader.network.removePeer(first.url);
  const restored = await relay({ port: first.port });
  await restored.write({ list: { item: link('item') }, item: { title: 'Older' } }, { state: 1 });
  reader.network.addPeer(restored.url);
  await reader.watch({ ...nodeRange('list'), follow: true }).settled();
  await reader.network.synced();
  await reader.read(nodeRange('after the offers'));
  expect((await stored(restored)).map(({ value }) => value)).toEqual(['Only here', 'Newer', link('item')]);
});

test('a restarted client loads from its store, and fetches only what changed', async () => {
  const server = await relay();
  await server.write(wide(20_000));
  const proxy = await tcpProxy(server.url);
  const path = tempDir();
  const first = client(proxy.url, { store: lmdbStore({ path }) });
  await first.read(nodeRange('wide'));
  await first.close();
  const fullLoad = proxy.bytes.down;
  await server.write({ wide: { f7: 'changed' } });
  const values = await client(proxy.url, { store: lmdbStore({ path }) }).read(nodeRange('wide'));
  expect(values).toEqual({ ...wide(20_000).wide, f7: 'changed' });
  expect(proxy.bytes.down - fullLoad).toBeLessThan(fullLoad / 100);
});

test('a mirror copies everything, follows live, and restores its source', async () => {
  const source = await relay();
  await source.write(collection(500));
  const mirror = await relay({ peers: [source.url] });
  mirror.role.mirror();
  await mirror.network.synced();
  const copied = new Promise((resolve) =>
    mirror.replica.on('commit', ({ won }) => won[0]?.soul === 'new' && resolve()),
  );
  await source.write({ new: { live: true } });
  await copied;
  const before = await stored(source);
  expect(await stored(mirror)).toEqual(before);

  await source.close();
  const wiped = await relay({ port: source.port });
  await mirror.network.synced();
  await mirror.read(nodeRange('after the offers'));
  expect(await stored(wiped)).toEqual(before);
});
