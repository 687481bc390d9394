import { type GunError, type Key, keyId, type Range } from '@x/graph';
import { LiveRange, RangeFeed } from '@x/sync/range';
import type { Portion } from './arguments.js';
import { endingAt } from './buckets.js';
import { coalesced } from './coalesced.js';
import { LenientCheck, RecordRead } from './read.js';
import type { RecordReader, TimeRecord } from './reader.js';

/** Gets each record, again after each edit, and with the value `null` once it is removed. */
export type Deliver = (record: TimeRecord) => void;

/**
 * `timeline.on`. A portion with a count is first watched as a live range, until it is known where the portion ends.
 * From then on, every change on this side of that end is passed on.
 */
export class Feed {
  /** Resolves once the records that were there at first have been delivered, or the feed is closed. */
  readonly caughtUp: Promise<void>;
  readonly #reader: RecordReader;
  readonly #deliver: Deliver;
  /** By key id. A record that is read a second time is a new object, so they are compared as text. */
  readonly #delivered = new Map<string, TimeRecord>();
  #portion: LiveRange<TimeRecord> | undefined;
  /** The keys that `#portion` gave last, by key id. */
  #listed = new Map<string, Key>();
  #changes: RangeFeed<TimeRecord> | undefined;
  #reported: GunError | undefined;
  #resolve!: () => void;

  constructor(reader: RecordReader, span: Promise<Range>, portion: Portion, deliver: Deliver) {
    this.#reader = reader;
    this.#deliver = deliver;
    this.caughtUp = new Promise((resolve) => {
      this.#resolve = resolve;
    });
    this.#start(span, portion).catch((error) => {
      if (!reader.isClosed) this.#report(error);
      this.#resolve();
    });
  }

  close(): void {
    this.#reader.close();
    this.#portion?.close();
    this.#changes?.close();
    this.#resolve();
  }

  /** Closes, and takes back every record that was delivered. */
  retract(): void {
    this.close();
    for (const record of this.#delivered.values()) {
      this.#reader.context.attempt(() => this.#deliver({ ...record, value: null }));
    }
  }

  async #start(span: Promise<Range>, { fromNewest, skip, count }: Portion): Promise<void> {
    const reader = this.#reader;
    const whole = { ...(await span), reverse: fromNewest };
    const range = await new RecordRead(reader, new LenientCheck()).skip(whole, skip);
    if (reader.isClosed) return;
    if (count === Infinity) return this.#watchChanges(range);
    const list = (): void => this.#listPortion(range, count);
    this.#portion = new LiveRange(reader.source, range, coalesced(reader.context.replica, list));
    list();
  }

  #listPortion(range: Range, count: number): void {
    if (!this.#portion || this.#changes || this.#reader.isClosed) return;
    // With a count of 0, the record at the edge only marks where arrivals begin.
    const { items, isReady, state, error } = this.#portion.read(Math.max(count, 1));
    this.#report(error);
    if (error && !isReady) this.#resolve();
    if (!isReady || state.kind === 'loading') return;
    // While the list is short, a record that is missing from it has been removed.
    const listed = new Map(items.map(({ key }) => [keyId(key), key]));
    if (items.length < count) for (const [id, key] of this.#listed) if (!listed.has(id)) this.#update(key, undefined);
    this.#listed = listed;
    for (const { key, item } of range.reverse ? items.toReversed() : items) {
      if (count > 0) this.#update(key, item);
      else this.#delivered.set(keyId(key), item);
    }
    this.#resolve();
    if (this.#changes || this.#reader.isClosed) return;
    const last = items.at(-1);
    if (last && items.length >= count) this.#watchChanges(endingAt(range, last.key));
    // Offline, a short list may be only what is stored here, and an open range would later fetch the whole timeline.
    else if (state.kind === 'complete' && range.reverse) this.#watchChanges(range);
  }

  #watchChanges(range: Range): void {
    this.#changes = new RangeFeed(
      this.#reader.source,
      { ...range, reverse: false },
      {
        onItem: (key, record) => this.#update(key, record),
        onProgress: (state, isCaughtUp) => {
          this.#report('error' in state ? state.error : undefined);
          if (state.kind !== 'loading') this.#portion?.close();
          if (isCaughtUp) this.#resolve();
        },
      },
    );
    this.#changes.start(!!this.#portion);
  }

  #report(error: GunError | undefined): void {
    if (error && error !== this.#reported) this.#reader.context.replica.host.report(error);
    this.#reported = error;
  }

  /** Delivers a record, or its removal, unless the listener has had just that. */
  #update(key: Key, record: TimeRecord | undefined): void {
    const id = keyId(key);
    const previous = this.#delivered.get(id);
    if (this.#reader.isClosed || record === previous) return;
    if (record) this.#delivered.set(id, record);
    else this.#delivered.delete(id);
    if (record && previous && JSON.stringify(record) === JSON.stringify(previous)) return;
    this.#reader.context.attempt(() => this.#deliver(record ?? { ...(previous as TimeRecord), value: null }));
  }
}
