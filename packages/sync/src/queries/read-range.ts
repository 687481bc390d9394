import { type Entry, type GunError, nodeRange, type Range, rangeAfter } from '@x/graph';
import type { Query } from '../model/query.js';
import type { QueryState } from '../model/query-state.js';
import {
  isLoading,
  LARGEST_PAGE,
  type RangeItem,
  type RangeSource,
  type Watch,
  watchNode,
  watchPage,
} from './range-source.js';

export interface ReadRangeOptions {
  /** The most items to give. */
  readonly count: number;
  /** Each soul gives one item, made from its first entry. */
  readonly bySoul?: boolean | undefined;
  /** Sees each answer that the read relies on, for a page or for an item's node, and throws to fail the read. */
  check(state: QueryState, wasLoading: boolean, isNode: boolean): void;
  /** Called before each page, with a way to fail it. Returns what withdraws that. May throw, if the reader is closed. */
  onPage(fail: (error: GunError) => void): () => void;
  /** Writes that were made before the read and are not in the cache yet. */
  readonly earlierWrites?: { touches(range: Range): boolean; readonly merged: Promise<void> } | undefined;
}

/**
 * The first items of a range, read once, a page at a time. Only one page is watched at a time, and none while the
 * caller is busy, so a range of any length is read in constant memory.
 */
export async function* readRange<Item>(
  source: RangeSource<Item>,
  range: Query,
  options: ReadRangeOptions,
): AsyncGenerator<RangeItem<Item>[], void> {
  let rest = range;
  let left = options.count;
  for (let limit = Math.min(left, LARGEST_PAGE); left > 0; limit = Math.min(2 * limit, LARGEST_PAGE)) {
    const { items, last } = await readPage(source, { ...rest, limit }, options);
    yield items.slice(0, left);
    left -= items.length;
    if (!last) return;
    if (!options.bySoul) rest = rangeAfter(rest, last);
    else if (rest.reverse) rest = { ...rest, to: { soul: last.soul, field: '' } };
    else rest = { ...rest, from: { soul: `${last.soul}\0`, field: '' } };
  }
}

/** `last` is the last entry of a page that is full, and so may not be the end of the range. */
async function readPage<Item>(
  source: RangeSource<Item>,
  query: Query,
  options: ReadRangeOptions,
): Promise<{ items: RangeItem<Item>[]; last: Entry | undefined }> {
  const { graph } = source.replica;
  const { bySoul, earlierWrites } = options;
  const watches: Watch[] = [];
  let failure: GunError | undefined;
  let wake: (() => void) | undefined;
  const watcher = (): void => wake?.();
  const withdraw = options.onPage((error) => {
    failure = error;
    release();
    watcher();
  });
  // Nodes go first, or each would subscribe for itself on losing its page.
  const release = (): void => {
    for (const watch of watches.splice(0).reverse()) watch.unwatch(watcher);
  };
  const answersTo = async (awaited: readonly Watch[], isNode: boolean): Promise<void> => {
    for (const watch of awaited) watches.push(watch);
    const wereLoading = awaited.map(isLoading);
    for (const [index, watch] of awaited.entries()) {
      while (!failure && isLoading(watch)) {
        wereLoading[index] = true;
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
      if (failure) throw failure;
      options.check(watch.state, !!wereLoading[index], isNode);
    }
  };

  try {
    await answersTo([watchPage(source, query, watcher)], false);
    if (earlierWrites?.touches(query)) await earlierWrites.merged;
    if (failure) throw failure;
    const all = graph.read(query);
    const entries = bySoul ? all.filter(({ soul }, index) => soul !== all[index - 1]?.soul) : all;
    const souls = entries.map((entry) => source.soulOf?.(entry));
    const linked = souls.filter((soul) => soul !== undefined);
    await answersTo(
      linked.map((soul) => watchNode(source, soul, watcher)),
      true,
    );
    if (earlierWrites && linked.some((soul) => earlierWrites.touches(nodeRange(soul)))) await earlierWrites.merged;
    if (failure) throw failure;
    const items: RangeItem<Item>[] = [];
    entries.forEach((entry, index) => {
      const soul = souls[index];
      const item = source.toItem(entry, soul === undefined ? soul : graph.nodes.get(soul));
      if (item !== undefined) items.push({ key: entry, item });
    });
    return { items, last: all.length === query.limit ? all.at(-1) : undefined };
  } finally {
    withdraw();
    release();
  }
}
