import { type Entry, entrySize, type GunError, keyId } from '@x/graph';
import type { Interest } from '../queries/interest.js';
import type { Peer } from '../session/peer.js';

export interface Done {
  (error?: GunError): void;
  /** Nobody waits for the call: it only reports a failure. It is spared `TIMEOUT`, and success may come late or never. */
  readonly isUnawaited?: boolean;
}

/** How long a relay may leave a patient write uncommitted, so that a stream of them shares one commit and one ack frame. */
export const PATIENCE_MS = 20;

/** Entries on their way into a replica. Local writes, peers' writes and peers' replies all take this form. */
export interface Write {
  readonly entries: readonly Entry[];
  /** The sender. Absent on a local write. */
  readonly peer?: Peer | undefined;
  /**
   * Marks data that a peer holds, as opposed to a change that it asks for: a reply, a push to a subscriber, a repair.
   * An unacceptable entry is left out of an offer, whereas it refuses any other write whole.
   */
  readonly offer?: boolean | undefined;
  /** The interest that this is a reply to. Its links come with their whole nodes. */
  readonly answers?: Interest | undefined;
  /** What a peer holds in place of a write that it refused. It loses to that write, which is about to be rolled back. */
  readonly isReplacement?: boolean | undefined;
  /** @internal Told why entries were left out of an offer. */
  readonly skipped?: Done | undefined;
  /** @internal Its commit may wait for up to `PATIENCE_MS`. */
  readonly isPatient?: boolean | undefined;
  /** @internal The guards have allowed these entries already. */
  readonly isJudged?: boolean | undefined;
  /** Called once: when the store has committed; with no store, when a peer has confirmed; with neither, at once. */
  readonly done?: Done | undefined;
  /** Called once, when a peer has confirmed or refused the write, however long that takes. */
  readonly confirmed?: Done | undefined;
}

/** A write that has been merged. */
export interface Change {
  readonly write: Write;
  /** The entries that won in the cache. */
  readonly won: readonly Entry[];
  /** The entries that won in the store, once it has committed. The store knows values that the cache has let go. */
  stored?: readonly Entry[];
  /** @internal The outbox takes it to the dialled peers. */
  isForwarded?: boolean | undefined;
  /** @internal Runs when the commit has succeeded or failed. */
  afterCommit?: () => void;
}

/** Equal for the copies of one entry. */
export function versionId(entry: Entry): string {
  return `${entry.state} ${keyId(entry)}`;
}

export function sizeOf(entries: Iterable<Entry>): number {
  let size = 0;
  for (const entry of entries) size += entrySize(entry);
  return size;
}

/** A callback that passes on to `done` after `count` successes, or after the first failure. */
export function joined(count: number, done: Done | undefined): Done {
  let left = count;
  return (error) => {
    if (left < 1 || (!error && --left > 0)) return;
    left = 0;
    done?.(error);
  };
}
