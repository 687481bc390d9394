import { Graph, nodeRange } from '@x/graph';
import { testHost } from '@x/testkit';

export const COMPLETE = { kind: 'complete', by: 'peer' };
export const OFFLINE = { kind: 'unknown', reason: 'offline' };
const LOADING = { kind: 'loading', waitsFor: 'peers' };

export const LIST = nodeRange('list');
export const keyAt = (n) => `k${String(n).padStart(5, '0')}`;
export const numbers = (from, to) => Array.from({ length: to - from }, (_, n) => from + n);

/**
 * All that a range reader needs of a replica and its network, over a peer that answers when the test says so.
 * The peer's node `list` has the number `n` at `keyAt(n)`, for each `n` below `length`.
 */
export function scriptedReplica(length, store = undefined) {
  const peer = new Graph();
  const graph = new Graph();
  const watches = new Set();
  const statusListeners = new Set();
  let state = 0;
  const entryOf = (n, value) => ({ soul: 'list', field: keyAt(n), value, state: ++state });
  for (const n of numbers(0, length)) peer.merge(entryOf(n, n));

  function settle(watch, next) {
    Object.assign(watch, { state: next, ready: true });
    watch.watcher([]);
  }

  const replica = {
    graph,
    store,
    host: testHost(),
    watch(query, watcher) {
      const state = script.isOnline ? LOADING : OFFLINE;
      const watch = { query, watcher, state, ready: !script.isOnline, unwatch: () => watches.delete(watch) };
      watches.add(watch);
      script.asked.push(query);
      return watch;
    },
  };

  const script = {
    peer,
    watches,
    asked: [],
    isOnline: true,
    unconfirmed: 0,
    source: { replica, toItem: ({ value }) => value ?? undefined },
    network: {
      replica,
      status: () => ({ unconfirmed: script.unconfirmed }),
      on(_name, listener) {
        statusListeners.add(listener);
        return () => statusListeners.delete(listener);
      },
    },
    /** Answers up to `most` requests, those that the answers lead to included. */
    answer(most = Infinity) {
      let left = most;
      for (const watch of watches) {
        if (watch.state !== LOADING || left-- <= 0) continue;
        for (const entry of peer.read(watch.query)) graph.merge(entry);
        settle(watch, COMPLETE);
      }
    },
    /** Writes at the peer, which pushes it to those who subscribe. Gives whether anyone did. */
    write(n, value) {
      const entry = entryOf(n, value);
      peer.merge(entry);
      const hearing = [...watches].filter(({ query }) => peer.read({ ...query, limit: undefined }).includes(entry));
      if (hearing.length > 0) graph.merge(entry);
      for (const watch of hearing) watch.watcher([entry]);
      return hearing.length > 0;
    },
    confirm() {
      script.unconfirmed = 0;
      for (const listener of statusListeners) listener();
    },
    disconnect() {
      script.isOnline = false;
      for (const watch of [...watches]) settle(watch, OFFLINE);
    },
  };
  return script;
}
