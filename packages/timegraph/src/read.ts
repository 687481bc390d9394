import type { ReadCheck } from '@x/chain';
import { type Key, type Range, rangeAfter } from '@x/graph';
import type { QueryState } from '@x/sync';
import { type RangeItem, type ReadRangeOptions, readRange } from '@x/sync/range';
import type { Portion } from './arguments.js';
import { startingAt } from './buckets.js';
import type { RecordReader, TimeRecord } from './reader.js';

/** A portion that ends within this many records is read in one pass, and held in memory. */
const MOST_HELD = 1000;

/** A record, with its key in the graph. */
export type KeyedRecord = RangeItem<TimeRecord>;

/** The check for a reader that stays live: it makes do with what is here, and notes whether that was everything. */
export class LenientCheck {
  isComplete = true;

  take(state: QueryState): void {
    if ('error' in state) throw state.error;
    if (state.kind !== 'complete') this.isComplete = false;
  }
}

/** One read of a timeline. It may take several passes, whose answers all go to the same check. */
export class RecordRead {
  readonly #reader: RecordReader;
  readonly #options: Omit<ReadRangeOptions, 'count'>;

  constructor(reader: RecordReader, check: Pick<ReadCheck, 'take'>, earlierWrites?: ReadRangeOptions['earlierWrites']) {
    this.#reader = reader;
    this.#options = {
      // A record whose node the reader may not see is left out, as one that the relay hides is.
      check: (state, wasLoading, isNode) => (isNode && state.kind === 'denied') || check.take(state, wasLoading),
      onPage: (fail) => reader.failOnClose(fail),
      earlierWrites,
    };
  }

  /** Up to `count` records, in the range's direction. */
  async first(range: Range, count: number): Promise<KeyedRecord[]> {
    const records: KeyedRecord[] = [];
    for await (const page of this.#pages(range, count)) records.push(...page);
    return records;
  }

  /** What is left of a range, in its direction, once its first `count` records are passed over. */
  async skip(range: Range, count: number): Promise<Range> {
    const last = await this.#lastKey(range, count);
    return last ? rangeAfter(range, last) : range;
  }

  /** A portion of a span, oldest first, in constant memory. */
  async *oldestFirst(span: Range, { fromNewest, skip, count }: Portion): AsyncGenerator<TimeRecord, void> {
    const range = { ...span, reverse: fromNewest };
    if (count === 0) return;
    if (skip + count <= MOST_HELD) {
      const records = (await this.first(range, skip + count)).slice(skip);
      for (const { item } of fromNewest ? records.reverse() : records) yield item;
      return;
    }
    let rest = await this.skip(range, skip);
    if (fromNewest) {
      const oldest = await this.#lastKey(rest, count);
      if (!oldest) return;
      rest = startingAt({ ...rest, reverse: false }, oldest);
    }
    for await (const page of this.#pages(rest, count)) for (const { item } of page) yield item;
  }

  async #lastKey(range: Range, count: number): Promise<Key | undefined> {
    let last: Key | undefined;
    for await (const page of this.#pages(range, count)) last = page.at(-1)?.key ?? last;
    return last;
  }

  #pages(range: Range, count: number): AsyncGenerator<KeyedRecord[], void> {
    return readRange(this.#reader.source, range, { ...this.#options, count });
  }
}
