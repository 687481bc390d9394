import { type Entry, type GunError, type Key, keyId, rangeAfter } from '@x/graph';
import type { Query } from '../model/query.js';
import { type QueryState, STATES } from '../model/query-state.js';
import { findGaps } from './range-gaps.js';
import { Row } from './range-row.js';
import {
  isLoading,
  LARGEST_PAGE,
  leastKnown,
  type RangeItem,
  type RangeSource,
  type Watch,
  watchPage,
} from './range-source.js';

export interface LiveRangeOptions {
  /**
   * For a list that grows. It is watched as adjoining pages of at least this many entries, so a higher count fetches
   * only what is new. Without it there is one page, which always has a limit, so a reconnection after a week brings
   * `count` items and not the week.
   */
  readonly pageSize?: number | undefined;
}

/** The start of a range, as far as it is known now. */
export interface RangeSnapshot<Item> {
  /** In the range's direction. */
  readonly items: readonly RangeItem<Item>[];
  /** `items` holds as many as were asked for, or all that is here. Until then it is only a beginning. */
  readonly isReady: boolean;
  /** Nothing is missing from `items`, so a short list is the whole range. It stays true while an arrival is loaded. */
  readonly isComplete: boolean;
  /** The least known of the answers that `items` rests on. */
  readonly state: QueryState;
  /** Why the store or a peer would not answer, even if other answers are still to come. */
  readonly error: GunError | undefined;
  /** Each `n` for which something may be missing before `items[n]` or, for `items.length`, after a short list. */
  readonly gaps: readonly number[];
}

interface Page {
  readonly query: Query;
  readonly watch: Watch;
  /** The page was cut to end at an entry. Otherwise it reaches to the far end of the range. */
  readonly isCut: boolean;
  /** The wider page that this one was cut from, which answers for it until it has its own answer. */
  wider?: Watch | undefined;
}

/**
 * The first items of a range, live, skipping what is deleted or dropped.
 *
 * A query's limit bounds only its first answer, while its subscription covers its whole range. Two things follow:
 *
 * - Of a page with a limit, only that many cached entries can be trusted. Further ones may have holes between them.
 * - A page that comes back full is cut: watched again up to its last needed key, so changes beyond are never sent.
 */
export class LiveRange<Item> {
  readonly #source: RangeSource<Item>;
  readonly #onChange: () => void;
  readonly #pageSize: number | undefined;
  readonly #rows = new Map<string, Row<Item>>();
  readonly #pages: Page[] = [];
  /** Replaced pages stay until the current ones have their answers, so that no change is missed in between. */
  readonly #replaced: Watch[] = [];
  #range: Query;
  #isComplete = false;

  /** Watches nothing until the first `read`. `onChange` says that another `read` may give something else. */
  constructor(source: RangeSource<Item>, range: Query, onChange: () => void, { pageSize }: LiveRangeOptions = {}) {
    this.#source = source;
    this.#range = range;
    this.#onChange = () => onChange();
    this.#pageSize = pageSize;
  }

  /** Turns to another range. An item that is in both stays the same object. */
  moveTo(range: Query): void {
    this.#range = range;
    this.#isComplete = false;
    this.#dropPagesFrom(0);
  }

  /** The first `count` items, where `count` is 1 or more. Opens, cuts and closes pages to cover just those. */
  read(count: number): RangeSnapshot<Item> {
    const pageSize = this.#pageSize;
    const rows: Row<Item>[] = [];
    const items: RangeItem<Item>[] = [];
    let state: QueryState = STATES.completeByPeer;
    let error: GunError | undefined;
    let isReady = true;
    let isComplete = true;
    const relyOn = (answer: QueryState, isNode = false): void => {
      state = leastKnown(state, answer);
      // The node of each arrival is looked up in the store, which would make a complete range flicker.
      isComplete &&= answer.kind === 'complete' || (isNode && answer.kind === 'loading' && answer.waitsFor === 'store');
      if ('error' in answer) error ??= answer.error;
    };

    let rest = this.#range;
    for (let index = 0; ; index++) {
      const wanted = count - items.length;
      const skipped = Math.min(rows.length - items.length, LARGEST_PAGE);
      const page =
        this.#pages[index] ?? this.#open(index, { ...rest, limit: Math.max(wanted, pageSize ?? 0, skipped) });
      if (page.wider && (!isLoading(page.watch) || isLoading(page.wider))) page.wider = undefined;
      const { query, watch, isCut, wider } = page;
      relyOn((wider ?? watch).state);
      if (!isCut && !watch.ready && isLoading(watch)) {
        isReady = false;
        break;
      }

      const entries = this.#source.replica.graph.read(query);
      let used = 0;
      while (used < entries.length && items.length < count) {
        const row = this.#rowAt(entries[used++] as Entry);
        row.refresh();
        rows.push(row);
        relyOn(row.state, true);
        isReady &&= row.isReady;
        if (row.item !== undefined) items.push({ key: row.key, item: row.item });
      }
      const isFull = entries.length === query.limit;
      const isAnswered = !error && !isLoading(watch) && !isLoading({ state });

      if (items.length === count) {
        this.#dropPagesFrom(index + 1);
        if (isAnswered) this.#trim(index, entries, used);
        break;
      }
      if (!isCut && !isFull) break;
      if (query.limit !== undefined && !isAnswered) {
        isReady = false;
        break;
      }
      if (!pageSize) {
        this.#open(index, { ...rest, limit: 2 * (query.limit as number) });
        return this.read(count);
      }
      if (!isCut) this.#cut(index, entries.at(-1) as Entry);
      rest = this.#rangeAfter(index);
    }

    if (!isLoading({ state })) this.#release(rows);
    this.#isComplete = isComplete && (isReady || (this.#isComplete && rows.some((row) => !row.isReady)));
    const gaps = isComplete ? [] : findGaps(this.#source, this.#range, rows, items.length < count);
    return { items, isReady, isComplete: this.#isComplete, state, error, gaps };
  }

  close(): void {
    this.#dropPagesFrom(0);
    this.#release([]);
  }

  #rowAt(key: Key): Row<Item> {
    const id = keyId(key);
    let row = this.#rows.get(id);
    if (!row) {
      row = new Row(this.#source, key, this.#onChange);
      this.#rows.set(id, row);
    }
    return row;
  }

  #open(index: number, query: Query, wider?: Watch): Page {
    const old = this.#pages[index];
    if (old) this.#replaced.push(old.watch);
    const page = { query, watch: watchPage(this.#source, query, this.#onChange), isCut: !!wider, wider };
    this.#pages[index] = page;
    return page;
  }

  /** Makes a page end with this key. */
  #cut(index: number, { soul, field }: Key, limit?: number): void {
    const { query, watch } = this.#pages[index] as Page;
    const end = query.reverse ? { from: { soul, field } } : { to: { soul, field: `${field}\0` } };
    this.#open(index, { ...query, ...end, limit }, watch);
  }

  /** Cuts the last page, of whose entries the first `used` are needed, if it covers too much. */
  #trim(index: number, entries: readonly Entry[], used: number): void {
    const { query, isCut } = this.#pages[index] as Page;
    const last = entries[used - 1] as Entry;
    if (!this.#pageSize) {
      // Arrivals push entries out of a page that stays as it is. It is cut again once those outnumber the rest.
      const most = 2 * (query.limit as number);
      const isTooWide = !isCut || this.#source.replica.graph.read({ ...query, limit: most + 1 }).length > most;
      if (isTooWide) this.#cut(index, last, used);
    } else if (entries.length === query.limit) this.#cut(index, entries.at(-1) as Entry);
    else if (isCut && entries.length > used + this.#pageSize) this.#cut(index, last);
  }

  /** What is left of the range after a page that has been cut. */
  #rangeAfter(index: number): Query {
    const { from, to } = (this.#pages[index] as Page).query;
    return this.#range.reverse ? rangeAfter(this.#range, from) : { ...this.#range, from: to as Key };
  }

  #dropPagesFrom(index: number): void {
    for (const { watch } of this.#pages.splice(index)) this.#replaced.push(watch);
  }

  /** Lets go of all rows but these, and of the replaced pages that nothing relies on any more. */
  #release(kept: readonly Row<Item>[]): void {
    if (kept.length < this.#rows.size) {
      const keep = new Set(kept);
      for (const [id, row] of this.#rows) if (!keep.has(row) && this.#rows.delete(id)) row.close();
    }
    const pages = this.#pages;
    for (const page of pages) if (!isLoading(page.watch)) page.wider = undefined;
    if (pages.some(({ watch, wider }) => !wider && isLoading(watch))) return;
    // Under steady arrivals a page is cut again as soon as it is answered, so this cannot wait for a quiet moment.
    const unneeded = this.#replaced.splice(0);
    for (const { wider } of pages) if (wider) this.#replaced.push(...unneeded.splice(unneeded.indexOf(wider), 1));
    for (const watch of unneeded) watch.unwatch(this.#onChange);
  }
}
