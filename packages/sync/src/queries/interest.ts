import type { Entry, GunError } from '@x/graph';
import type { Query } from '../model/query.js';
import type { QueryState } from '../model/query-state.js';

/** Called once per merged batch with the changes in range, and with none when the interest's state changes. */
export type Watcher = (changed: readonly Entry[]) => void;

/** A query that something local watches. While it lasts, its range is subscribed to and stays in the cache. */
export interface Interest {
  readonly query: Query;
  readonly state: QueryState;
  /** The cache holds a picture of the range that is fit to show, though perhaps an old one. Once true, it stays true. */
  readonly ready: boolean;
  /** The state is not `loading`. That says nothing of whether anyone has answered. */
  readonly settled: boolean;
  /** Requests to peers that have not ended. Above 0 when settled, a peer has run out of time. */
  readonly requests: number;
  /** Why the store or a peer would not answer. */
  readonly error: GunError | undefined;
  /** For a query that follows links: the node that this field links to, if it is dormant. */
  dormantAt?<Note>(field: string): Dormant<Note> | undefined;
  unwatch(watcher: Watcher): void;
}

/**
 * A followed node that came whole, with nothing to load or ask for. Most are never looked at again, so this small
 * record stands in for the node's interest until the node or its link changes, or something else wants it.
 * Then it wakes, which replaces it with a real interest for good.
 */
export interface Dormant<Note = unknown> {
  readonly soul: string;
  /** The interest that follows the link. */
  readonly parent: Interest;
  /** The link's field or, if the parent spans souls, its key id. */
  readonly id: string;
  /**
   * One watcher of the parent may put off watching the node, and do so from here. It misses no change.
   * It must not call the app's code, and must unset this before it leaves the parent.
   */
  onWake: ((dormant: Dormant<Note>) => void) | undefined;
  /** For that watcher's own use. */
  note: Note | undefined;
}
