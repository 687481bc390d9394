import { GunError } from '@x/graph';
import { expect, test } from 'vitest';
import { addGuard, lookUp } from '../dist/index.js';
import { lastingStore, open, Wires } from './peers.js';

const turn = () => new Promise(setImmediate);

/** Allows an issue only if its team exists. */
const needsTeam = (replica) => ({
  async write({ soul }) {
    const team = await lookUp(replica, { soul: 'team', field: 'name' });
    await turn();
    if (soul === 'issue' && !team) throw new GunError('NO_TEAM', 'There is no such team');
  },
});

test.each([
  ['at once', 0],
  ['after waiting for the clock', 300],
])("a write is judged after its writer's earlier ones have merged, %s", async (_, aheadMs) => {
  const wires = new Wires();
  const relay = wires.relay('r');
  addGuard(relay.replica, needsTeam(relay.replica));
  const client = wires.client('r', { lackMs: 5000 });
  await client.network.synced();
  client.replica.clock.observe(Date.now() + aheadMs);
  const acks = [client.write({ team: { name: 'Red' } }), client.write({ issue: { title: 'First' } })];
  expect(await Promise.all(acks)).toEqual([undefined, undefined]);
  expect(Object.keys(await relay.stored())).toEqual(['issue', 'team']);
});

test('a write that was judged ahead of one the relay was too busy for is sent again', async () => {
  const wires = new Wires();
  const relay = wires.relay('r');
  let isBusy = true;
  addGuard(relay.replica, {
    write({ soul }) {
      if (soul !== 'team' || !isBusy) return;
      isBusy = false;
      throw new GunError('BUSY', 'Not now');
    },
  });
  addGuard(relay.replica, needsTeam(relay.replica));
  const client = wires.client('r', { lackMs: 5000 });
  const acks = [client.write({ team: { name: 'Red' } }), client.write({ issue: { title: 'First' } })];
  expect(await Promise.all(acks)).toEqual([undefined, undefined]);
});

test('a concurrent guard judges many writes at once, and they still merge in order', async () => {
  const { replica, write } = open();
  const verdicts = [];
  const merged = [];
  addGuard(replica, { isConcurrent: true, write: () => new Promise((allow) => verdicts.push(allow)) });
  replica.on('change', ({ won }) => merged.push(won[0].soul));
  const acks = ['a', 'b', 'c'].map((soul) => write({ [soul]: { n: 1 } }));
  expect([verdicts.length, replica.localWrites.count]).toEqual([3, 3]);
  for (const allow of verdicts.reverse()) allow();
  await Promise.all(acks);
  expect(merged).toEqual(['a', 'b', 'c']);
});

test("one writer's slow verdict holds up no other writer", async () => {
  const { replica, write } = open();
  addGuard(replica, {
    write: (_entry, _peer, { origin }) => (origin.kind === 'sibling' ? new Promise(() => {}) : undefined),
  });
  replica.write({ entries: [{ soul: 'theirs', field: 'n', value: 1, state: 1 }], offer: true });
  write({ ours: { n: 1 } });
  expect([...replica.graph.nodes.keys()]).toEqual(['ours']);
});

test.each(['CLOSED_THREAD', 'STORE_CLOSED', 'BUSYBODY', 'TIMEOUT_SET'])(
  "a guard's own code %s is final",
  async (code) => {
    const wires = new Wires();
    addGuard(wires.relay('r').replica, {
      write() {
        throw new GunError(code, 'No, and this is why');
      },
    });
    const client = wires.client('r');
    expect(await client.write({ doc: { n: 1 } }, { until: 'confirmed' })).toMatchObject({
      code,
      message: 'No, and this is why',
    });
    expect(client.replica.graph.nodes.size).toBe(0);
  },
);

test.each([
  [1, undefined],
  [Infinity, 'STORE_FAILED'],
])('close tries a failed commit again, on a store that fails %d times', async (failures, code) => {
  const store = lastingStore();
  let left = failures;
  const write = (batch) => (left-- > 0 ? Promise.reject(new Error('Full')) : store.write(batch));
  const peer = open({ store: { ...store, write } });
  expect((await peer.write({ doc: { n: 1 } })).code).toBe('STORE_FAILED');
  expect(await peer.close().catch((error) => error.code)).toBe(code);
  expect(await open({ store }).stored()).toEqual(code ? {} : { doc: { n: 1 } });
});

test('an entry that loses in the store does not stay in the cache', async () => {
  const store = lastingStore();
  await open({ store }).write({ doc: { n: 'later' } });
  const { replica, write } = open({ store });
  await write({ doc: { n: 'earlier' } }, { state: 1 });
  expect(replica.graph.get('doc', 'n')).toBeUndefined();
});
