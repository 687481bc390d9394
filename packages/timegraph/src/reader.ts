import type { Context, Untyped } from '@x/chain';
import { type Entry, GunError, linkedSoul, type Node, toWireNode } from '@x/graph';
import { type RangeSource, rememberNeighbours } from '@x/sync/range';
import { timeOfLeaf } from './buckets.js';
import { TimelinePage } from './page.js';

export interface TimeRecord<Value = Untyped> {
  /** Unique within its millisecond. */
  readonly key: string;
  /** Milliseconds since 1970. */
  readonly time: number;
  readonly value: Value;
}

/** A `filter` or `map`. It gives the record's new value, or `undefined` to drop it. */
export type Stage = (value: Untyped, key: string, time: number) => unknown;

/** How one window, listener or read gets its records. Closing it fails the reads that it has under way. */
export class RecordReader {
  readonly context: Context;
  readonly source: RangeSource<TimeRecord>;
  isClosed = false;
  readonly #stages: readonly Stage[];
  readonly #pending = new Set<(error: GunError) => void>();

  /** With `loadsNodes`, a record that is a link is replaced by its node. */
  constructor(context: Context, stages: readonly Stage[], loadsNodes: boolean) {
    const { replica, network } = context;
    const soulOf = (entry: Entry): string | undefined => (loadsNodes ? linkedSoul(replica.unwrap(entry)) : undefined);
    const source: RangeSource<TimeRecord> = {
      replica,
      soulOf,
      watchPage: (query, watcher) => new TimelinePage(context, { ...query, follow: loadsNodes }, watcher),
      toItem: (entry, node) => this.#toRecord(entry, soulOf(entry), node),
    };
    this.context = context;
    this.source = rememberNeighbours(source, network);
    this.#stages = stages;
  }

  /** Has `fail` called if this reader or its database closes. Returns the function that withdraws it. */
  failOnClose(fail: (error: GunError) => void): () => void {
    const { context } = this;
    if (context.isClosed || this.isClosed) throw new GunError('CLOSED', 'The database is closed');
    context.reads.add(fail);
    this.#pending.add(fail);
    return () => {
      context.reads.delete(fail);
      this.#pending.delete(fail);
    };
  }

  close(): void {
    this.isClosed = true;
    for (const fail of this.#pending) fail(new GunError('CLOSED', 'The reader is closed'));
  }

  #toRecord(entry: Entry, soul: string | undefined, node: Node | undefined): TimeRecord | undefined {
    const { replica } = this.context;
    const key = entry.field;
    const time = timeOfLeaf(entry.soul);
    if (Number.isNaN(time)) return undefined;
    let value: unknown = soul
      ? node && toWireNode(soul, node.values(), replica.unwrap)
      : (replica.unwrap(entry) ?? undefined);
    try {
      for (const stage of this.#stages) if (value !== undefined) value = stage(value, key, time);
    } catch (error) {
      replica.host.report(error);
      return undefined;
    }
    return value === undefined ? value : { key, time, value };
  }
}
