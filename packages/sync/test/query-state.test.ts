import { fieldRange, nodeRange } from '@x/graph';
import { expect, test } from 'vitest';
import { addGuard } from '../dist/index.js';
import { lastingStore, open, Wires } from './peers.js';

const doc = nodeRange('doc');
const isLastPart = (frame) => frame.includes('"end":true');

test('with no peer to dial, the store has the last word', async () => {
  const { shown, reach } = open({ store: lastingStore() }).watch(doc);
  expect(shown()).toBe('loading store');
  await reach('complete store');
});

test('an answer is complete only while its peer is connected', async () => {
  const wires = new Wires();
  wires.relay('r');
  const { shown, reach } = wires.client('r').watch(doc);
  expect(shown()).toBe('loading peers');
  await reach('complete peer');
  const plugIn = wires.unplug('r');
  await reach('loading peers');
  await reach('unknown offline');
  plugIn();
  await reach('complete peer');
});

test('a query outlasts a reconnection', async () => {
  const wires = new Wires();
  await wires.relay('r').write({ doc: { title: 'There' } });
  const client = wires.client('r', { lackMs: 5000 });
  await client.network.synced();
  wires.loses = (frame) => isLastPart(frame) && !wires.cut();
  const { interest, reach } = client.watch(doc);
  await new Promise((resolve) => client.network.on('bye', resolve));
  wires.loses = () => false;
  expect(interest.settled).toBe(false);
  await reach('complete');
  expect(client.replica.graph.get('doc', 'title').value).toBe('There');
});

test('silence is unknown, and a reply that stops is partial', async () => {
  const wires = new Wires();
  const wide = Object.fromEntries(Array.from({ length: 40 }, (_, n) => [n, 'x'.repeat(20_000)]));
  await wires.relay('r').write({ doc: wide });
  wires.loses = isLastPart;
  const client = wires.client('r');
  const [silent, cut] = [client.watch(nodeRange('nothing')), client.watch(doc)];
  await silent.reach('unknown timeout');
  await cut.reach('partial');
  wires.unplug('r');
  await silent.reach('unknown offline');
  await cut.reach('partial');
});

test('a denial and a failure carry their errors', async () => {
  const wires = new Wires();
  addGuard(wires.relay('r').replica, { read: () => false, ask: () => false });
  expect((await wires.client('r').watch(doc).reach('denied')).state.error.code).toBe('READ_DENIED');
  const store = { ...lastingStore(), read: () => Promise.reject(new Error('No disk')) };
  expect((await open({ store }).watch(doc).reach('failed')).state.error.code).toBe('STORE_FAILED');
});

test('a relay that cannot hear its upstream says so, and says when it can', async () => {
  const wires = new Wires();
  await wires.relay('hub').write({ doc: { title: 'At the hub' } });
  const plugIn = wires.unplug('hub');
  const edge = wires.relay('edge', { upstreams: ['hub'] });
  const client = wires.client('edge');
  const { reach } = client.watch(fieldRange('doc', 'title'));
  const own = edge.watch(nodeRange('other'));
  await Promise.all([reach('unknown relay'), own.reach('unknown offline')]);
  plugIn();
  await Promise.all([reach('complete'), own.reach('complete')]);
  expect(client.replica.graph.get('doc', 'title').value).toBe('At the hub');
});

test('a query that is opened after close fails, and does not wait for the store for ever', async () => {
  const { close, watch } = open({ store: lastingStore() });
  await close();
  expect(watch(doc).interest.error?.code).toBe('CLOSED');
});
