import { createServer } from 'node:http';
import Gun, { memoryStore } from '@x/gun';
import { Network, Relay, Replica } from '@x/sync';
import { cleanup, listen } from '@x/testkit';
import { acceptWebSockets } from '@x/transport-ws/server';
import { expect } from 'vitest';

export const eventually = (read) => expect.poll(read, { timeout: 15_000, interval: 2 });

/** Subscribes to a source as React does, and gives the function that reads its state. */
export function mount(source) {
  cleanup(source.subscribe(() => {}));
  return source.getSnapshot;
}

export function openGun(peers: string[] = []) {
  const gun = Gun({ store: memoryStore(), peers });
  cleanup(() => gun.close());
  return gun;
}

/** A relay put together from its parts, so that its subscriptions can be counted. */
export async function openRelay() {
  const host = {
    now: Date.now,
    random: Math.random,
    after(ms, task) {
      const timer = setTimeout(task, ms);
      return () => clearTimeout(timer);
    },
    soon: queueMicrotask,
    report: console.error,
  };
  const replica = new Replica({ host, store: memoryStore() });
  const network = new Network(replica, {});
  const relay = new Relay(network);
  const server = createServer();
  acceptWebSockets(server, relay.accept);
  const { url } = await listen(server);
  cleanup(async () => {
    await network.close();
    await replica.close();
  });
  return { url, relay, replica, writer: openGun([url]) };
}

export const keyAt = (index: number) => `k${String(index).padStart(4, '0')}`;

export const rowsOf = (count: number) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [keyAt(index), { title: `Row ${index}` }]));
