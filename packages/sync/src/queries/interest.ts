import type { Entry, GunError } from '@x/graph';
import { NONE, type Query } from '../model/query.js';

/** Called once per merged batch with the changes in range, and with none when the interest's progress changes. */
export type Watcher = (changed: readonly Entry[]) => void;

/** A query that something local watches. While it lasts, its range is subscribed to and stays in the cache. */
export interface Interest {
  readonly query: Query;
  /** The cache holds a whole picture of the range, though perhaps an old one. Once true, it stays true. */
  readonly ready: boolean;
  /** The store and the reachable peers have answered, or have had `lackMs` to. False again during a catch-up. */
  readonly settled: boolean;
  /** Requests to peers that have not ended. Above 0 when settled, a peer has run out of time. */
  readonly requests: number;
  /** Why the store or a peer would not answer. */
  readonly error: GunError | undefined;
  /** @internal The node that this field links to, if it is followed and dormant. */
  dormantAt<Note>(field: string): Dormant<Note> | undefined;
  unwatch(watcher: Watcher): void;
}

/**
 * A followed node that came whole, with nothing to load or ask for. Most are never looked at again, so this stands for
 * the node's settled interest until the node or its link changes, or something else wants it. Then it wakes, for good.
 */
export class Dormant<Note = unknown> {
  readonly soul: string;
  readonly parent: OpenInterest;
  /** Its key in the parent's `children`. */
  readonly id: string;
  /**
   * One watcher of the parent may put off watching the node, and do so from here. It misses no change.
   * It must not call the app's code, and must unset this before it leaves the parent.
   */
  onWake: ((dormant: Dormant<Note>) => void) | undefined;
  /** For that watcher's own use. */
  note: Note | undefined;

  constructor(soul: string, parent: OpenInterest, id: string) {
    this.soul = soul;
    this.parent = parent;
    this.id = id;
  }
}

/** An interest, with the bookkeeping that only the engine sees. */
export class OpenInterest implements Interest {
  readonly query: Query;
  readonly #release: (interest: OpenInterest) => void;
  ready = false;
  settled = false;
  error: GunError | undefined;
  closed = false;
  /** Replaced rather than changed, so that a watcher may come or go while the others are being called. */
  watchers: readonly Watcher[] = NONE;
  /** The store has answered. */
  loaded = false;
  /** Requests to peers that have not ended. */
  requests = 0;
  /** When to stop waiting for peers. */
  deadline = 0;
  /** An interest in the whole node, which makes this one's own reads needless. */
  within: OpenInterest | undefined;
  /** The interests that are within this one. */
  parts: Set<OpenInterest> | undefined;
  /** The interests that follow a link to this node, and so subscribe to it. */
  parents: readonly OpenInterest[] = NONE;
  /** For a query that follows links: the node that each field links to, by field or, over many souls, by key id. */
  children: Map<string, OpenInterest | Dormant> | undefined;
  /** The `parents` of all the children that have no other. */
  asParents: readonly OpenInterest[] | undefined;
  /** Its share of the batch that is being sorted out. */
  changed: Entry[] | undefined;
  /** This node arrived whole with its link, so it need not wait for the rest of its parent's answer. */
  whole = false;

  constructor(query: Query, release: (interest: OpenInterest) => void) {
    this.query = query;
    this.#release = release;
  }

  dormantAt<Note>(field: string): Dormant<Note> | undefined {
    const child = this.children?.get(field);
    return child instanceof Dormant ? (child as Dormant<Note>) : undefined;
  }

  unwatch(watcher: Watcher): void {
    // A watcher may come back before it has left, so each call undoes one `watch`.
    const index = this.watchers.indexOf(watcher);
    this.watchers = this.watchers.filter((_, other) => other !== index);
    this.#release(this);
  }
}

/** Where interests are answered from, beyond the store. */
export interface Source {
  /** A peer may be about to connect, so an answer from local data alone would be hasty. */
  readonly connecting: boolean;
  /** Why no peer will answer anything for now. */
  readonly denial?: GunError | undefined;
  /** `ask` would do nothing for a followed node, as every peer sends it with its link. */
  readonly sendsFollowed?: boolean;
  /** Subscribes wherever the interest is not yet subscribed, reporting through `Interests.expect`. */
  ask(interest: OpenInterest): void;
  drop(interest: OpenInterest): void;
}
