import { isBefore, type Key } from '@x/graph';
import type { Query } from '../model/query.js';
import { addEntry, addFingerprint, type Fingerprint, fingerprintText, newFingerprint } from './fingerprint.js';
import type { Print } from './message.js';
import type { Row } from './row.js';

const SMALLEST_BUCKET = 4;
const MOST_BUCKETS = 16;

/** Up to this many rows, fetching the buckets that differ costs less than splitting them again. */
export const FEW_ROWS: number = SMALLEST_BUCKET * MOST_BUCKETS;

interface Bucket {
  /** It runs from here to the start of the next. */
  readonly from: Key;
  readonly sum: Fingerprint;
}

/** A query's range cut into consecutive stretches, each with a fingerprint of its rows. Rows are added in order. */
export class Buckets {
  /** The rows added so far. */
  rows = 0;
  readonly #query: Query;
  readonly #salt: number;
  #buckets: Bucket[];
  #current = 0;
  #rowsPerBucket: number;

  private constructor(query: Query, salt: number, starts: Key[], rowsPerBucket: number) {
    this.#query = query;
    this.#salt = salt;
    this.#buckets = [query.from, ...starts].map((from) => ({ from, sum: newFingerprint() }));
    this.#rowsPerBucket = rowsPerBucket;
  }

  /** The asker's: cut where its own rows fall, into stretches of equal count. */
  static even(query: Query, salt: number): Buckets {
    return new Buckets(query, salt, [], SMALLEST_BUCKET);
  }

  /** The answerer's: cut where the asker cut. */
  static atBoundsOf(prints: readonly Print[], query: Query, salt: number): Buckets {
    const starts = prints.slice(1).map(([, field = '', soul = query.from.soul]) => ({ soul, field }));
    return new Buckets(query, salt, starts, Infinity);
  }

  add({ entry, linked, partial }: Row): void {
    if (this.rows >= this.#buckets.length * this.#rowsPerBucket) {
      if (this.#buckets.length === MOST_BUCKETS) this.#halve();
      this.#buckets.push({ from: { soul: entry.soul, field: entry.field }, sum: newFingerprint() });
    }
    for (let next = this.#buckets[this.#current + 1]; next && !isBefore(entry, next.from); ) {
      next = this.#buckets[++this.#current + 1];
    }
    const { sum } = this.#buckets[this.#current] as Bucket;
    for (const piece of linked) addEntry(sum, piece, this.#salt);
    if (partial) return;
    addEntry(sum, entry, this.#salt);
    this.rows++;
  }

  prints(): Print[] {
    return this.#buckets.map(({ from: { soul, field }, sum }, index): Print => {
      const hash = fingerprintText(sum);
      return index === 0 ? [hash] : soul === this.#query.from.soul ? [hash, field] : [hash, field, soul];
    });
  }

  differingFrom(prints: readonly Print[]): number[] {
    return this.#buckets.flatMap(({ sum }, index) => (fingerprintText(sum) === prints[index]?.[0] ? [] : index));
  }

  /** One bucket as a query. It never reaches outside the whole, wherever a peer put the cuts. */
  range(index: number): Query {
    const { from, to, follow, soulLength } = this.#query;
    const start = this.#buckets[index]?.from ?? from;
    const end = this.#buckets[index + 1]?.from;
    return {
      from: isBefore(start, from) ? from : start,
      to: end && (!to || isBefore(end, to)) ? end : to,
      follow,
      soulLength,
    };
  }

  /** Joins neighbours, so that any number of rows fits in a fixed number of buckets. */
  #halve(): void {
    this.#buckets = this.#buckets.filter((bucket, index, all) => {
      if (index % 2 === 1) addFingerprint((all[index - 1] as Bucket).sum, bucket.sum);
      return index % 2 === 0;
    });
    this.#current = 0;
    this.#rowsPerBucket *= 2;
  }
}
