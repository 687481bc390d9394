import { type Entry, type Key, keyId } from '@x/graph';
import type { Query } from '../model/query.js';
import type { QueryState } from '../model/query-state.js';
import { Row } from './range-row.js';
import { isLoading, type RangeSource, type Watch, watchPage } from './range-source.js';

export interface RangeFeedListener<Item> {
  /** The item at a key, perhaps unchanged. `undefined`: there is none, or no longer. */
  onItem(key: Key, item: Item | undefined): void;
  /** The state of the range itself, perhaps unchanged. `isCaughtUp`: no answer is awaited, for it or for any item. */
  onProgress(state: QueryState, isCaughtUp: boolean): void;
}

/** Every item of a range, one at a time, and then each change. A change costs the same however long the range is. */
export class RangeFeed<Item> {
  readonly #source: RangeSource<Item>;
  readonly #range: Query;
  readonly #listener: RangeFeedListener<Item>;
  readonly #page: Watch;
  readonly #rows = new Map<string, Row<Item>>();
  readonly #loading = new Set<Row<Item>>();
  #hasListed = false;
  #isClosed = false;

  /** Never calls the listener before returning. Call `start` next. */
  constructor(source: RangeSource<Item>, range: Query, listener: RangeFeedListener<Item>) {
    this.#source = source;
    this.#range = range;
    this.#listener = listener;
    this.#page = watchPage(source, range, this.#update);
  }

  /** The items are listed once the range is ready, so that they come in order; or now, if the caller has it cached. */
  start(isCached = false): void {
    this.#update([], isCached);
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    for (const row of this.#rows.values()) row.close();
    this.#rows.clear();
    this.#page.unwatch(this.#update);
  }

  readonly #update = (changed: readonly Entry[], isCached = false): void => {
    if (!this.#hasListed && !isCached && !this.#page.ready && isLoading(this.#page)) return;
    const entries = this.#hasListed ? changed : this.#source.replica.graph.read(this.#range);
    this.#hasListed = true;
    for (const entry of entries) {
      if (this.#isClosed) return;
      const id = keyId(entry);
      const row = this.#rows.get(id) ?? new Row(this.#source, entry, this.#onNodeChange);
      this.#rows.set(id, row);
      this.#visit(row);
    }
    this.#tellProgress();
  };

  readonly #onNodeChange = (row: Row<Item>): void => {
    if (this.#isClosed) return;
    this.#visit(row);
    this.#tellProgress();
  };

  #visit(row: Row<Item>): void {
    row.refresh();
    if (isLoading(row)) this.#loading.add(row);
    else this.#loading.delete(row);
    if (row.isReady) this.#listener.onItem(row.key, row.item);
  }

  #tellProgress(): void {
    if (!this.#isClosed)
      this.#listener.onProgress(this.#page.state, !isLoading(this.#page) && this.#loading.size === 0);
  }
}
