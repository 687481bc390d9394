import { type Entry, type GunError, toGunError } from '@x/graph';
import { attempt } from '../model/host.js';
import { MEGABYTE, overLimit } from '../model/limits.js';
import type { Peer } from '../session/peer.js';
import type { Replica } from './replica.js';
import { sizeOf, type Write } from './write.js';

/** Past this much waiting for guards, an accepted peer that sends more is not read until its writes are through. */
const PAUSE_SIZE = 4 * MEGABYTE;

export interface WriteGuard {
  /**
   * Returns to allow an entry, and throws to refuse it. A `GunError` keeps its code; anything else gets `REFUSED`.
   * `peer` is absent on a local write. A write is refused whole, and a reply loses only its refused entries.
   * Returning `'omit'` lets the write succeed without this entry, which is then neither stored nor passed on.
   */
  // biome-ignore lint/suspicious/noConfusingVoidType: a rule with no return statement must fit
  write?(entry: Entry, peer: Peer | undefined, write: Write): void | 'omit' | Promise<unknown>;
  /** Runs when a write that had to wait gets its turn, as others may have been merged meanwhile. Throws to refuse. */
  recheck?(entry: Entry, write: Write): void;
}

/** The entries of one write that will not be merged. */
class Exclusions {
  readonly entries = new Set<Entry>();
  /** Answers that are still to come. */
  readonly pending: Promise<unknown>[] = [];
  error: GunError | undefined;

  take(entry: Entry, answer: unknown): void {
    if (answer === 'omit') this.entries.add(entry);
    else {
      const settled = Promise.resolve(answer).then(
        (late) => late === 'omit' && this.entries.add(entry),
        (cause) => this.refuse(entry, cause),
      );
      this.pending.push(settled);
    }
  }

  refuse(entry: Entry, cause: unknown): void {
    this.entries.add(entry);
    this.error ??= toGunError(cause, 'REFUSED');
  }
}

/** Gives nothing, and allocates nothing, for a write that every guard allows at once. */
function judge(guards: readonly WriteGuard[], write: Write): Exclusions | undefined {
  let exclusions: Exclusions | undefined;
  for (const entry of write.entries) {
    try {
      for (const guard of guards) {
        const answer = guard.write?.(entry, write.peer, write);
        if (!answer) continue;
        exclusions ??= new Exclusions();
        exclusions.take(entry, answer);
      }
    } catch (cause) {
      exclusions ??= new Exclusions();
      exclusions.refuse(entry, cause);
      if (!write.offer) break;
    }
  }
  return exclusions;
}

function recheck(guards: readonly WriteGuard[], write: Write, exclusions: Exclusions): void {
  for (const entry of write.entries) {
    try {
      if (!exclusions.entries.has(entry)) for (const guard of guards) guard.recheck?.(entry, write);
    } catch (cause) {
      exclusions.refuse(entry, cause);
    }
  }
}

function pauseUntil(peer: Peer, turn: Promise<void>): void {
  peer.paused = true;
  peer.connection.pause?.();
  turn.then(() => {
    peer.paused = false;
    if (!peer.closed) peer.connection.resume?.();
  });
}

/** Writes are judged concurrently, and proceed in the order in which each sender made them. */
export function gate(replica: Replica, guards: readonly WriteGuard[]): NonNullable<Replica['gate']> {
  const lastInLine = new Map<Peer | undefined, Promise<void>>();
  let waitingSize = 0;

  function conclude(write: Write, { entries, error }: Exclusions, proceed: (write: Write) => void): void {
    if (error) write.skipped?.(error);
    if (error && !write.offer) replica.refuse(write, error);
    else if (entries.size === 0) proceed(write);
    else proceed({ ...write, entries: write.entries.filter((entry) => !entries.has(entry)) });
  }

  function queue(write: Write, exclusions: Exclusions, proceed: (write: Write) => void): void {
    const { peer } = write;
    const size = sizeOf(write.entries);
    waitingSize += size;
    const turn = Promise.all([lastInLine.get(peer), ...exclusions.pending]).then(() => {
      waitingSize -= size;
      if (lastInLine.get(peer) === turn) lastInLine.delete(peer);
      recheck(guards, write, exclusions);
      attempt(replica.host, () => conclude(write, exclusions, proceed), undefined);
    });
    lastInLine.set(peer, turn);
    if (waitingSize > PAUSE_SIZE && size > 0 && peer && peer.url === undefined && !peer.paused) pauseUntil(peer, turn);
  }

  return (write, proceed) => {
    if (waitingSize > replica.limits.backlogSize && write.entries.length > 0) {
      return replica.refuse(write, overLimit(replica.limits, 'backlogSize', 'BUSY'));
    }
    const exclusions = judge(guards, write);
    if (exclusions?.pending.length || (lastInLine.size > 0 && lastInLine.has(write.peer))) {
      queue(write, exclusions ?? new Exclusions(), proceed);
    } else if (exclusions) conclude(write, exclusions, proceed);
    else proceed(write);
  };
}
