import { nodeRange } from '@x/graph';
import { lmdbStore } from '@x/store-lmdb';
import { memoryStore } from '@x/store-memory';
import { addGuard } from '@x/sync';
import { freePort, gunUrl, tempDir } from '@x/testkit';
import { expect, test } from 'vitest';
import { client, deferred, link, relay, tap } from './peers.js';

const refusingRelay = async (options) => {
  const server = await relay(options);
  addGuard(server.replica, {
    write({ value }) {
      if (value === 'bad') throw new Error('Not allowed');
    },
  });
  return server;
};

test('an offline write survives a restart, and is sent with its original state', async () => {
  const [path, port] = [tempDir(), await freePort()];
  const first = client(gunUrl(port), { store: lmdbStore({ path }) });
  await first.write({ doc: { text: 'offline' } }, { state: 1234.5 });
  await first.close();

  const server = await relay({ port });
  const store = lmdbStore({ path });
  const second = client(server.url, { store });
  await second.network.synced();
  expect(server.replica.graph.get('doc', 'text')).toMatchObject({ value: 'offline', state: 1234.5 });
  await second.replica.flushed();
  expect(await store.readSide('outbox/')).toEqual([]);
});

test('offline writes coalesce per field, and every writer hears the confirmation', async () => {
  const port = await freePort();
  const writer = client(gunUrl(port), { store: memoryStore() });
  const confirmations = [writer.write({ doc: { title: 'kept', n: -1 } }, { until: 'confirmed' })];
  for (let n = 0; n < 1000; n++) confirmations.push(writer.write({ doc: { n } }, { until: 'confirmed' }));
  expect(writer.network.status().unconfirmed).toBe(2);

  const server = await relay({ port });
  const received = tap(server);
  expect((await Promise.all(confirmations)).filter(Boolean)).toEqual([]);
  expect(received.all.flatMap(({ put }) => put?.doc.n ?? [])).toEqual([999]);
  expect(await server.read(nodeRange('doc'))).toEqual({ title: 'kept', n: 999 });
});

test('a refused write does not take with it the link that an earlier write needs', async () => {
  const port = await freePort();
  const writer = client(gunUrl(port), { store: memoryStore() });
  await writer.write({ root: { child: link('child') }, child: { good: 1 } });
  await writer.write({ root: { child: link('child') }, child: { other: 'bad' } });
  const server = await refusingRelay({ port });
  await writer.network.synced();
  expect(await writer.read(nodeRange('root'))).toEqual({ child: link('child') });
  expect(await server.read(nodeRange('child'))).toEqual({ good: 1 });
});

test("a refused write is reported, and rolled back to the peer's value in the cache and the store", async () => {
  const server = await refusingRelay();
  await server.write({ doc: { text: 'theirs' } });
  const store = memoryStore();
  const writer = client(server.url, { store });
  const doc = writer.watch(nodeRange('doc'));
  await doc.settled();
  const reported = new Promise((resolve) => writer.network.on('refused', resolve));
  const error = await writer.write({ doc: { text: 'bad', extra: 1 } }, { until: 'confirmed' });
  expect(error).toMatchObject({ code: 'REFUSED', message: 'Not allowed' });
  expect((await reported).entries.map(({ field }) => field)).toEqual(['text', 'extra']);
  expect(doc.seen.all.slice(0, 2)).toEqual([{ text: 'theirs' }, { text: 'bad', extra: 1 }]);
  expect(doc.seen.all.at(-1)).toEqual({ text: 'theirs' });
  await writer.replica.flushed();
  expect((await store.read([nodeRange('doc')]))[0]).toMatchObject([{ field: 'text', value: 'theirs' }]);
});

test('with no store, a write that no peer acks in time says so, and is still delivered later', async () => {
  const port = await freePort();
  const writer = client(gunUrl(port), { lackMs: 50 });
  expect(await writer.write({ doc: { n: 1 } })).toMatchObject({ code: 'TIMEOUT' });
  const server = await relay({ port });
  await writer.network.synced();
  expect(await server.read(nodeRange('doc'))).toEqual({ n: 1 });
});

test('with no peer to dial there is no outbox, and nothing to confirm a write', async () => {
  const store = memoryStore();
  const writer = client([], { store });
  expect(await writer.write({ doc: { n: 1 } })).toBeUndefined();
  expect(await writer.write({ doc: { n: 2 } }, { until: 'confirmed' })).toMatchObject({ code: 'NO_PEER' });
  expect(await store.readSide('outbox/')).toEqual([]);
});

test('the outbox goes to a peer added after the first was removed', async () => {
  const gone = gunUrl(await freePort());
  const writer = client(gone, { store: memoryStore() });
  await writer.write({ doc: { n: 1 } });
  writer.network.removePeer(gone);
  const server = await relay();
  writer.network.addPeer(server.url);
  await writer.network.synced();
  expect(writer.network.urls).toEqual([server.url]);
  expect(await server.read(nodeRange('doc'))).toEqual({ n: 1 });
});

test('closing tells whoever still waits for a peer', async () => {
  const writer = client(gunUrl(await freePort()), { store: memoryStore() });
  const confirmed = writer.write({ doc: { n: 1 } }, { until: 'confirmed' });
  const synced = writer.network.synced().catch((error) => error);
  await writer.close();
  expect(await confirmed).toMatchObject({ code: 'CLOSED' });
  expect(await synced).toMatchObject({ code: 'CLOSED' });
});

test.each([-60_000, 5000, 3 * 86_400_000])("a clock wrong by %i ms follows the relay's", async (skewMs) => {
  const server = await relay();
  await server.write({ doc: { text: 'first' } });
  const skewed = client(server.url, { skewMs });
  expect(await skewed.read(nodeRange('doc'))).toEqual({ text: 'first' });
  expect(await skewed.write({ doc: { text: 'edit' } })).toBeUndefined();
  const { value, state } = server.replica.graph.get('doc', 'text');
  expect(value).toBe('edit');
  expect(Math.abs(state - Date.now())).toBeLessThan(2500);
});

test("closing right after opening still delivers an earlier run's outbox", async () => {
  const [path, port] = [tempDir(), await freePort()];
  const first = client(gunUrl(port), { store: lmdbStore({ path }) });
  await first.write({ doc: { text: 'offline' } });
  await first.close();

  const server = await relay({ port, store: undefined });
  const store = lmdbStore({ path });
  const readSide = store.readSide.bind(store);
  const { promise: connected, resolve } = deferred();
  store.readSide = (prefix) => connected.then(() => readSide(prefix));
  const second = client(server.url, { store });
  second.network.on('hi', resolve);
  await second.close();
  expect(server.replica.graph.get('doc', 'text')?.value).toBe('offline');
});
