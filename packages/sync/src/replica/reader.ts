import { type Entry, type Range, rangeAfter } from '@x/graph';
import type { Store } from '@x/store-types';

const LARGEST_PAGE = 2048;

/** Gathers the reads made in one go into one call to the store. */
export class Reader {
  readonly #read: Store['read'];
  #batch: { ranges: Range[]; results: Promise<Entry[][]> } | undefined;

  constructor(read: Store['read']) {
    this.#read = read;
  }

  read(range: Range): Promise<Entry[]> {
    if (range.soulLength) return this.#readLevel(range);
    return this.readAll([range]).then((results) => results[0] as Entry[]);
  }

  /** None of the ranges may have a `soulLength`. */
  readAll(wanted: readonly Range[]): Promise<Entry[][]> {
    if (!this.#batch) {
      const ranges: Range[] = [];
      const results = Promise.resolve().then(() => {
        this.#batch = undefined;
        return this.#read(ranges);
      });
      this.#batch = { ranges, results };
    }
    const { ranges, results } = this.#batch;
    const start = ranges.length;
    for (const range of wanted) ranges.push(range);
    return results.then((all) => all.slice(start, start + wanted.length));
  }

  /** Pages start larger than the limit and grow, since other souls lie between those that are wanted. */
  async #readLevel({ soulLength, limit: wanted = Infinity, ...range }: Range): Promise<Entry[]> {
    const entries: Entry[] = [];
    for (let limit = Math.min(4 * wanted, LARGEST_PAGE); entries.length < wanted; ) {
      const page = await this.read({ ...range, limit });
      for (const entry of page) if (entry.soul.length === soulLength && entries.length < wanted) entries.push(entry);
      if (page.length < limit) break;
      range = rangeAfter(range, page.at(-1) as Entry);
      limit = Math.min(2 * limit, LARGEST_PAGE);
    }
    return entries;
  }
}
