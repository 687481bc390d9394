import type { Context } from '@x/chain';
import type { Interest, Peer, Query, QueryState, Watcher } from '@x/sync';
import type { Watch } from '@x/sync/range';
import { TreeWalk } from './tree-walk.js';

const isGunRelay = (peer: Peer): boolean => peer.role === 'upstream' && peer.dialect === 'gun';

/** Watches the leaf entries of a range: with one request to our relays, and a walk of the tree at GUN's. */
export class TimelinePage implements Watch {
  readonly #context: Context;
  readonly #query: Query;
  readonly #watcher: Watcher;
  readonly #interest: Interest;
  readonly #stopListening: (() => void) | undefined;
  #walk: TreeWalk | undefined;

  constructor(context: Context, query: Query, watcher: Watcher) {
    this.#context = context;
    this.#query = query;
    this.#watcher = (changed) => {
      // The interest may hear of a new peer before this page does, and must not pass for complete in between.
      if (changed.length === 0) this.#walkIfNeeded();
      watcher(changed);
    };
    this.#interest = context.replica.watch(query, this.#watcher);
    this.#walkIfNeeded();
    this.#stopListening = context.network?.on('hi', (peer) => isGunRelay(peer) && this.#watcher([]));
  }

  get ready(): boolean {
    return this.#interest.ready;
  }

  get state(): QueryState {
    const { state } = this.#interest;
    const walked = this.#walk?.state;
    // The interest is not sent to GUN relays, so where it has no whole answer, the walk may still have one.
    const lacksAnswer = state.kind === 'unknown' || state.kind === 'partial';
    return walked && (lacksAnswer || (walked.kind === 'loading' && state.kind === 'complete')) ? walked : state;
  }

  unwatch(): void {
    this.#stopListening?.();
    this.#walk?.close();
    this.#interest.unwatch(this.#watcher);
  }

  #walkIfNeeded(): void {
    const { replica, network } = this.#context;
    if (this.#walk || !network?.urls.length || ![...network.peers].some(isGunRelay)) return;
    this.#walk = new TreeWalk(replica, this.#query, () => this.#watcher([]));
  }
}
