// What the hook needs of `ref.time()`. Described here so that this package does not depend on @x/timegraph;
// test/types checks that the two agree.
import type { Untyped } from '@x/chain';
import type { Progress } from './source.js';

export type Time = Date | number | string;
export type Filter<Value> = (value: Value, key: string, time: number) => unknown;

export interface Moves {
  /** Slides back by `count` records, or by a whole window. */
  readonly older: (count?: number) => Promise<void>;
  /** Slides forward. On reaching the newest record, the window follows. */
  readonly newer: (count?: number) => Promise<void>;
  /** Shows the records from this time on. */
  readonly jump: (time: Time) => Promise<void>;
  /** The oldest `a` records or, with `b`, those after the first `a` up to the `b`-th. */
  readonly first: (a: number, b?: number) => Promise<void>;
  /** The same from the newest end. */
  readonly last: (a: number, b?: number) => Promise<void>;
  /** Stops following. */
  readonly pin: () => Promise<void>;
}

export interface WindowState<Value = Untyped> extends Progress {
  /** Oldest first. A record is the same object until it is edited. */
  readonly records: readonly { readonly key: string; readonly time: number; readonly value: Value }[];
  /** The window is at the newest end, and slides as records arrive. */
  readonly following: boolean;
  /** It is known that nothing older is left to scroll to. */
  readonly atOldest: boolean;
  /** Each `n` for which records may be missing just before `records[n]` or, for `records.length`, after the last. */
  readonly gaps: readonly number[];
  /** The window is opening or moving. */
  readonly loading: boolean;
}

export interface TimeWindow extends Moves {
  subscribe(listener: (state: WindowState) => void): unknown;
  close(): void;
}

export interface Timeline {
  range(start?: Time | null, end?: Time | null): Timeline;
  filter(passes: Filter<Untyped>): Timeline;
  first(count: number): Timeline;
  last(count: number): Timeline;
  window(): TimeWindow;
}
