import { type Entry, type Graph, type Key, type Node, nodeRange } from '@x/graph';
import type { Query } from '../model/query.js';
import type { QueryState } from '../model/query-state.js';
import type { Watcher } from './interest.js';

/** What a range reader needs of an interest. */
export interface Watch {
  readonly state: QueryState;
  readonly ready: boolean;
  unwatch(watcher: Watcher): void;
}

/** Where a range reader gets its entries, and how it turns them into items. */
export interface RangeSource<Item> {
  readonly replica: { readonly graph: Graph; watch(query: Query, watcher: Watcher): Watch };
  /** Takes the place of `replica.watch` for the pages of the range. It must not call the watcher before returning. */
  readonly watchPage?: ((query: Query, watcher: Watcher) => Watch) | undefined;
  /** The soul of a node that this entry's item is made from, which is then loaded and watched too. */
  readonly soulOf?: ((entry: Entry) => string | undefined) | undefined;
  /** `undefined` skips the entry. `node` is the one that `soulOf` named, if it exists. */
  readonly toItem: (entry: Entry, node: Node | undefined) => Item | undefined;
  /** Whether a peer once had no entry between two keys. See `rememberNeighbours`. */
  readonly wereNeighbours?: ((low: Key, high: Key) => boolean) | undefined;
}

/** An item, and the key of the entry that it was made from. */
export interface RangeItem<Item> {
  readonly key: Key;
  readonly item: Item;
}

/** Tombstones and skipped entries leave a page short, so later pages grow, up to this many entries. */
export const LARGEST_PAGE = 1000;

const LEAST_KNOWN_FIRST: readonly QueryState['kind'][] = [
  'loading',
  'failed',
  'denied',
  'partial',
  'unknown',
  'complete',
];

/** The state of a result that needs both of two answers. */
export function leastKnown(a: QueryState, b: QueryState): QueryState {
  return LEAST_KNOWN_FIRST.indexOf(b.kind) < LEAST_KNOWN_FIRST.indexOf(a.kind) ? b : a;
}

export function isLoading({ state }: Pick<Watch, 'state'>): boolean {
  return state.kind === 'loading';
}

export function watchPage(source: RangeSource<unknown>, query: Query, watcher: Watcher): Watch {
  return source.watchPage?.(query, watcher) ?? source.replica.watch(query, watcher);
}

export function watchNode(source: RangeSource<unknown>, soul: string, watcher: Watcher): Watch {
  return source.replica.watch(nodeRange(soul), watcher);
}
