import type { Entry } from '@x/graph';
import { sizeOf } from '../model/patch.js';
import type { Replica } from '../replica/replica.js';
import type { Peer } from '../session/peer.js';

interface Line {
  last: Promise<void> | undefined;
  /** Of the pushes that wait for a verdict, or behind one that does. */
  size: number;
}

const lines = new WeakMap<Peer, Line>();

/**
 * Sends entries to a peer as far as it may read them. Pushes are judged concurrently and leave in order.
 * A peer whose rules fall too far behind is dropped like any slow reader, and catches up when it is back.
 */
export function push({ plugins: { screen }, limits }: Replica, peer: Peer, entries: readonly Entry[]): void {
  if (!screen) return peer.sendEntries(entries);
  const line = lines.get(peer) ?? { last: undefined, size: 0 };
  lines.set(peer, line);
  if (line.size > limits.sendQueueSize) return peer.close();
  const size = sizeOf(entries);
  line.size += size;
  line.last = Promise.all([screen(entries, peer), line.last]).then(([visible]) => {
    line.size -= size;
    peer.sendEntries(visible);
  });
}
