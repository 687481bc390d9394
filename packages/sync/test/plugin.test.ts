import { nodeRange } from '@x/graph';
import { expect, test } from 'vitest';
import { lastingStore, open, Wires } from './peers.js';

test('codecs build on each other, until they are removed', () => {
  const { replica } = open();
  const entry = { soul: 'doc', field: 'n', value: 'a', state: 1 };
  const remove = replica.use({ decode: (_, value) => `${value}b` });
  replica.use({ decode: (_, value) => `${value}c` });
  expect(replica.unwrap(entry)).toBe('abc');
  remove();
  expect(replica.unwrap(entry)).toBe('ac');
});

test("an observer's promise holds the ack back, and its rejection fails the ack", async () => {
  const { replica, write } = open({ store: lastingStore() });
  const events = [];
  replica.use({
    async committed({ stored: [{ value }], write: { origin } }) {
      await new Promise(setImmediate);
      events.push(`${origin.kind} ${value}`);
      if (value === 2) throw new Error('The mail is down');
    },
  });
  events.push(await write({ doc: { n: 1 } }));
  events.push((await write({ doc: { n: 2 } })).code);
  expect(events).toEqual(['local 1', undefined, 'local 2', 'BUSY']);
});

test('a store decorator sees reads and commits', async () => {
  const peer = open({ store: lastingStore() });
  const calls = [];
  const logging = (name, inner) => (argument) => calls.push(name) && inner[name](argument);
  peer.replica.use({ store: (inner) => ({ read: logging('read', inner), write: logging('write', inner) }) });
  await peer.write({ doc: { n: 1 } });
  await peer.watch(nodeRange('doc')).reach('complete');
  expect(calls).toEqual(['write', 'read']);
});

test('a handler takes its own messages, and middleware runs in order, beside the slot', async () => {
  const wires = new Wires();
  const relay = wires.relay('r');
  const stamping = (name) => (message, _peer, next) => next({ ...message, seenBy: [...(message.seenBy ?? []), name] });
  relay.network.inbound = stamping('slot');
  relay.replica.use({ inbound: stamping('first') });
  relay.replica.use({
    inbound: stamping('second'),
    message: ({ dam, seenBy, '#': id }, peer) => dam === 'echo' && !!peer.send({ '@': id, seenBy, role: peer.role }),
  });
  const client = wires.client('r');
  await client.watch(nodeRange('doc')).reach('complete');
  const [peer] = client.network.peers;
  expect([peer.role, peer.dialect, peer.isTrusted]).toEqual(['upstream', 'extended', true]);
  const answer = await new Promise((resolve) => peer.send({ dam: 'echo' }, resolve));
  expect(answer).toMatchObject({ seenBy: ['first', 'second', 'slot'], role: 'client' });
});
