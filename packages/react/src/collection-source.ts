import { Chain, type ListQuery, type Ref, type Untyped } from '@x/chain';
import { fieldsRange, type GunError } from '@x/graph';
import { LiveRange, type RangeSource, rememberNeighbours } from '@x/sync/range';
import { listenWithCompleteness } from './listen.js';
import { type Progress, Source } from './source.js';

const DEFAULT_PAGE_SIZE = 50;

/** What stands for the keys where the path leads to no node: for certain, or as far as this device knows. */
const NO_COLLECTION = { items: [], gaps: [] as number[], isReady: true, isComplete: true, error: undefined };
const UNKNOWN_COLLECTION = { ...NO_COLLECTION, gaps: [0], isComplete: false };

export interface CollectionQuery extends Omit<ListQuery, 'limit'> {
  /** How many items are shown at first, and how many `loadMore` adds. Default: 50. */
  pageSize?: number | undefined;
}

/** The same object for as long as the item is shown. Its data is not here, so that a change to it is the row's alone. */
export interface CollectionItem<Item = Untyped> {
  readonly key: string;
  readonly ref: Ref<Item>;
}

export interface Collection<Item = Untyped> extends Progress {
  /** In key order, without deleted items. */
  readonly items: readonly CollectionItem<Item>[];
  /** False only when the end is known, or with an `error`. It stays true while a further page loads. */
  readonly hasMore: boolean;
  /** Each `n` for which items may be missing just before `items[n]` or, for `items.length`, after the last. */
  readonly gaps: readonly number[];
  /** Shows another page. Does nothing while one is loading, or at the end. Offline, it comes on reconnection. */
  readonly loadMore: () => void;
}

/** Throws for a bad query, and otherwise gives it in one spelling, so that equal queries are equal as JSON. */
export function normalizeQuery(query: CollectionQuery): CollectionQuery & { pageSize: number } {
  const { prefix, from, to, reverse, pageSize = DEFAULT_PAGE_SIZE } = query;
  if ('limit' in query) throw new TypeError('useCollection takes pageSize, not limit');
  if (!Number.isInteger(pageSize) || pageSize < 1) {
    throw new TypeError(`pageSize must be a whole number above 0, not ${pageSize}`);
  }
  for (const [name, bound] of Object.entries({ prefix, from, to })) {
    if (bound !== undefined && typeof bound !== 'string') throw new TypeError(`${name} must be a string`);
  }
  return { prefix, from, to, reverse: !!reverse, pageSize };
}

/** The first keys of the collection that a chain leads to, wherever its links come to point. */
export class CollectionSource extends Source<Collection> {
  readonly #chain: Chain | undefined;
  readonly #query: ReturnType<typeof normalizeQuery>;
  #count: number;
  #keys: LiveRange<string> | undefined;
  /** The listener has said where the path leads, if anywhere. */
  #hasPlace = false;
  #isPathComplete = false;
  /** A failure on the way to the collection. */
  #pathError: GunError | undefined;

  constructor(chain: Chain | undefined, query: ReturnType<typeof normalizeQuery>) {
    super({
      items: [],
      hasMore: false,
      gaps: [],
      loading: !!chain,
      complete: false,
      error: undefined,
      loadMore: () => this.#loadMore(),
    });
    this.#chain = chain;
    this.#query = query;
    this.#count = query.pageSize;
  }

  protected start(): () => void {
    if (!this.#chain) return () => {};
    const { replica, network } = Chain.internals(this.#chain).context;
    const source: RangeSource<string> = {
      replica,
      toItem: (entry) => (replica.unwrap(entry) === null ? undefined : entry.field),
    };
    const onError = (error: GunError): void => {
      this.#pathError = error;
      this.publish({ ...this.getSnapshot(), loading: false, complete: false, error });
    };
    const onComplete = (complete: boolean): void => {
      this.#isPathComplete = complete;
      if (this.#hasPlace) this.#show();
    };
    const options = { wantsPlace: true, wantsAbsence: true, onComplete, onError };
    const stop = listenWithCompleteness(this.#chain, options, ({ place: { soul }, complete }) => {
      const { reverse, pageSize } = this.#query;
      this.#leavePlace();
      this.#hasPlace = true;
      this.#isPathComplete = !!complete;
      if (soul !== undefined || this.#pathError?.code.startsWith('STORE_')) this.#pathError = undefined;
      if (soul !== undefined) {
        const range = { ...fieldsRange(soul, this.#query), reverse };
        this.#keys = new LiveRange(rememberNeighbours(source, network), range, () => this.#show(), { pageSize });
      }
      this.#show();
    });
    return () => {
      stop();
      this.#leavePlace();
    };
  }

  #leavePlace(): void {
    this.#keys?.close();
    this.#keys = undefined;
    this.#hasPlace = false;
  }

  #loadMore(): void {
    const { items, hasMore, loading } = this.getSnapshot();
    if (!this.#keys || !hasMore || loading) return;
    // At the end of what is here, calls do not add up.
    this.#count = Math.max(this.#count, items.length + this.#query.pageSize);
    this.#show();
  }

  #show(): void {
    const count = this.#count;
    const shown = this.getSnapshot();
    // One key more than is shown tells whether there are more.
    const found = this.#keys?.read(count + 1) ?? (this.#isPathComplete ? NO_COLLECTION : UNKNOWN_COLLECTION);
    const keys = found.items.slice(0, count).map(({ item }) => item);
    const error = found.error ?? this.#pathError;
    const loading = !found.isReady && !error;
    const gaps = loading && keys.length === 0 ? [] : found.gaps.filter((gap) => gap <= keys.length);
    const mayHaveMore = loading ? keys.length > 0 : !error && gaps.includes(keys.length);
    this.publish({
      items: this.#itemsFor(keys),
      hasMore: found.items.length > count || mayHaveMore,
      gaps: `${gaps}` === `${shown.gaps}` ? shown.gaps : gaps,
      loading,
      complete: found.isComplete && this.#isPathComplete,
      error,
      loadMore: shown.loadMore,
    });
  }

  #itemsFor(keys: readonly string[]): readonly CollectionItem[] {
    const { items } = this.getSnapshot();
    if (keys.length === items.length && items.every(({ key }, index) => key === keys[index])) return items;
    const shown = new Map(items.map((item) => [item.key, item]));
    return keys.map((key) => shown.get(key) ?? { key, ref: this.#chain?.get(key) as unknown as Ref });
  }
}
