import { memoryStore } from '@x/store-memory';
import { onTestFinished } from 'vitest';
import { Network, Relay, Replica, useCatchUp } from '../dist/index.js';

export const link = (soul) => ({ '#': soul });

/** A memory store that outlives its replicas. */
export function lastingStore() {
  const store = memoryStore();
  const pass = (method) => (argument) => store[method](argument);
  return {
    read: pass('read'),
    write: pass('write'),
    readSide: pass('readSide'),
    purge: pass('purge'),
    close: async () => {},
  };
}

/** Relays by name, and the connections to them. The whole transport contract is in `dial`. */
export class Wires {
  relays = new Map();
  /** Frames from relays that this returns true for are lost. */
  loses = (_frame) => false;
  /** Every frame that has reached a relay, with the relay's name. */
  received = [];
  #open = new Set();

  dial = (name, events) => {
    let far: { frame(text: string): void; close(): void } | undefined;
    const close = () => {
      if (!this.#open.delete(close)) return;
      setImmediate(() => {
        far?.close();
        events.close();
      });
    };
    const sending = (deliver) => ({ send: (frame) => setImmediate(deliver, frame), bufferedBytes: () => 0, close });
    this.#open.add(close);
    setImmediate(() => {
      const relay = this.relays.get(name);
      if (!relay || !this.#open.has(close)) return close();
      events.open();
      far = relay.accept(sending((frame) => this.loses(frame) || events.frame(frame)));
    });
    return sending((frame) => {
      this.received.push([name, frame]);
      far?.frame(frame);
    });
  };

  cut() {
    for (const close of [...this.#open]) close();
  }

  /** Takes a relay off the network, and returns what puts it back. */
  unplug(name) {
    const relay = this.relays.get(name);
    this.relays.delete(name);
    this.cut();
    return () => this.relays.set(name, relay);
  }

  client(names, options = {}) {
    const peer = open({ dial: this.dial, ...options });
    for (const name of [names].flat()) peer.network.addPeer(name);
    return peer;
  }

  relay(name, { upstreams = [], ...options } = {}) {
    const peer = open({ dial: this.dial, store: memoryStore(), ...options });
    this.relays.set(name, new Relay(peer.network));
    for (const upstream of upstreams) peer.network.addPeer(upstream);
    return peer;
  }
}

/** A replica with a network, closed when the test ends. */
export function open({ dial = undefined, ...options } = {}) {
  const reported = [];
  const host = {
    now: Date.now,
    random: Math.random,
    after(ms, task) {
      const timer = setTimeout(task, ms);
      return () => clearTimeout(timer);
    },
    soon: setImmediate,
    report: (error) => reported.push(error),
  };
  const replica = new Replica({ host, lackMs: 400, ...options });
  const network = new Network(replica, { dial });
  useCatchUp(network);
  const close = async () => {
    await network.close();
    await replica.close();
  };
  onTestFinished(() => close().catch(() => {}));
  const entriesOf = (graph, state) =>
    Object.entries(graph).flatMap(([soul, node]) =>
      Object.entries(node).map(([field, value]) => ({ soul, field, value, state })),
    );
  return {
    replica,
    network,
    reported,
    close,
    /** Resolves with the error, if any. With `links`, the write goes through them without a peer's word for it. */
    write: (graph, { state = replica.clock.next(), until = 'done', links = undefined } = {}) =>
      new Promise((resolve) => {
        const path = links && { links, state, isVerified: false };
        replica.write({ entries: entriesOf(graph, state), path, [until]: resolve });
      }),
    /** `reach(text)` resolves once the state, as `kind` or `kind detail`, is that. */
    watch(query) {
      const waiting = new Set();
      const shown = () =>
        Object.values(interest.state)
          .filter((part) => typeof part === 'string')
          .join(' ');
      const interest = replica.watch(query, () => {
        for (const check of waiting) check();
      });
      const reach = (text) =>
        new Promise((resolve) => {
          const check = () => shown().startsWith(text) && waiting.delete(check) && resolve(interest);
          waiting.add(check);
          check();
        });
      return { interest, shown, reach };
    },
    /** What the store holds, as plain nodes. */
    async stored() {
      await replica.flushed();
      const graph = {};
      const [entries] = await replica.store.read([{ from: { soul: '', field: '' } }]);
      for (const { soul, field, value } of entries) graph[soul] = { ...graph[soul], [field]: value };
      return graph;
    },
  };
}
