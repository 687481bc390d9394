import { type Entry, type Graph, type Key, rangeAfter } from '@x/graph';
import type { Store } from '@x/store-types';
import type { Host } from '../model/host.js';
import type { Query } from '../model/query.js';
import { type QueryState, STATES } from '../model/query-state.js';
import type { Watcher } from './interest.js';
import { NeighbourLog } from './neighbour-log.js';
import { endsOf, isSameKey } from './range-gaps.js';
import { LARGEST_PAGE, type RangeSource, type Watch, watchPage } from './range-source.js';

/** What `rememberNeighbours` needs of a `Network`. */
interface Link {
  readonly replica: { readonly host: Host; readonly store: Store | undefined };
  status(): { readonly unconfirmed: number };
  on(name: 'status', listener: () => void): () => void;
}

const logs = new WeakMap<Link, NeighbourLog>();

/**
 * The same source, which also remembers which keys a peer has shown to be next to each other. With no answer from a
 * peer, as offline or after a restart, a `LiveRange` then marks gaps only where it has never seen the entries meet.
 */
export function rememberNeighbours<Item>(source: RangeSource<Item>, network: Link | undefined): RangeSource<Item> {
  if (!network) return source;
  const log = logs.get(network) ?? new NeighbourLog(network.replica.host, network.replica.store);
  logs.set(network, log);
  return {
    ...source,
    watchPage: (query, watcher) => new LoggedPage(source, query, watcher, log, network),
    wereNeighbours: (low, high) => log.has(low, high),
  };
}

/** A page that adds its entries to the log for as long as a peer keeps it complete. */
class LoggedPage implements Watch {
  readonly #graph: Graph;
  readonly #query: Query;
  readonly #log: NeighbourLog;
  readonly #network: Link;
  readonly #page: Watch;
  readonly #watcher: Watcher;
  #wasComplete: boolean;
  /** The entries that have changed since the page was logged. Absent: all of it is still to be logged. */
  #changed: Entry[] | undefined;
  #stopWaiting: (() => void) | undefined;
  #isClosed = false;

  constructor(source: RangeSource<unknown>, query: Query, watcher: Watcher, log: NeighbourLog, network: Link) {
    this.#graph = source.replica.graph;
    this.#query = query;
    this.#log = log;
    this.#network = network;
    this.#watcher = (changed) => {
      this.#update(changed);
      watcher(changed);
    };
    this.#page = watchPage(source, query, this.#watcher);
    this.#wasComplete = this.#isComplete;
    this.#update([]);
    log.loading?.then(() => this.#isClosed || this.#watcher([]));
  }

  get state(): QueryState {
    return this.#log.loading ? STATES.loadingStore : this.#page.state;
  }

  get ready(): boolean {
    return !this.#log.loading && this.#page.ready;
  }

  unwatch(): void {
    this.#isClosed = true;
    this.#stopWaiting?.();
    this.#page.unwatch(this.#watcher);
    this.#log.save();
  }

  get #isComplete(): boolean {
    const { state } = this;
    return state.kind === 'complete' && state.by === 'peer';
  }

  #update(changed: readonly Entry[]): void {
    const isFreshAnswer = !this.#wasComplete;
    this.#wasComplete = this.#isComplete;
    if (!this.#wasComplete) this.#changed = undefined;
    else {
      if ((this.#changed?.length ?? 0) + changed.length > LARGEST_PAGE) this.#changed = undefined;
      this.#changed?.push(...changed);
      // A link may be dead for a while before that is noticed. An entry written here meanwhile has unseen neighbours,
      // so it is logged only when its confirmation shows that the link was alive.
      if (!isFreshAnswer && this.#network.status().unconfirmed > 0) {
        this.#stopWaiting ??= this.#network.on('status', () => this.#update([]));
        return;
      }
      this.#logChanges();
    }
    this.#stopWaiting?.();
    this.#stopWaiting = undefined;
  }

  #logChanges(): void {
    const query = this.#query;
    const changed = this.#changed;
    this.#changed = [];
    if (changed?.length === 0) return;
    const [low, high] = endsOf(query);
    if (changed && query.limit === undefined) {
      // A page with no limit may be long, so only the places that changed are looked at.
      const beside = (key: Key, reverse: boolean): Key | undefined =>
        this.#graph.read(rangeAfter({ ...query, reverse, limit: 1 }, key))[0];
      for (const entry of changed) this.#logRun([beside(entry, true) ?? low, entry, beside(entry, false) ?? high]);
      return;
    }
    const entries = this.#graph.read(query);
    const isFull = entries.length === query.limit;
    if (query.reverse) this.#logRun([isFull ? undefined : low, ...entries.reverse(), high]);
    else this.#logRun([low, ...entries, isFull ? undefined : high]);
  }

  /** Logs consecutive keys, lowest first. */
  #logRun(keys: readonly (Key | undefined)[]): void {
    let previous: Key | undefined;
    for (const key of keys) {
      if (previous && key && !isSameKey(previous, key)) this.#log.add(previous, key);
      previous = key;
    }
  }
}
