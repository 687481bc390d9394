import { Chain, type ItemOf, type Ref, type Untyped } from '@x/chain';
import { type Bound, isDateText, toBounds, toCount } from './arguments.js';
import type { TimeRecord } from './reader.js';
import { type RecordCallback, Timeline, type TimelineOptions } from './timeline.js';
import type { AckCallback } from './write.js';

declare module '@x/chain' {
  interface Ref<in out T, in out Parent> {
    /** This node's records from `start` to `end`, both included. */
    time<Item = ItemOf<T>>(start?: Bound, end?: Bound, options?: TimelineOptions): Timeline<Item>;
    /** Calls back with the latest `count` records, newest first, and then with new ones. Links stay links. */
    time(callback: RecordCallback<Untyped>, count?: number): this;
    /** Inserts a record. */
    time(item: unknown, key?: string | AckCallback | null, callback?: AckCallback): this;
  }
}

/** The timeline of the node at `ref`. */
export function timeline<Item = Untyped>(
  ref: Ref<Untyped, Untyped> | Chain,
  options: TimelineOptions = {},
): Timeline<Item> {
  if (!(ref instanceof Chain) || !Chain.internals(ref).parent) {
    throw new TypeError('A timeline belongs to a node: call time() on gun.get(soul)');
  }
  const { enforceData, timeSource } = options;
  return new Timeline({ ref, bounds: toBounds(null, null), stages: [], enforceData, timeSource });
}

const isBound = (value: unknown): value is Bound =>
  value === undefined || value === null || typeof value === 'number' || value instanceof Date;

/** `ref.time(...)` in each of its forms. `defaults` are the database's own options. */
export function time(ref: Chain, [first, second, third]: unknown[], defaults?: TimelineOptions): Timeline | Chain {
  if (isBound(first) && isBound(second) && typeof third !== 'function') {
    return timeline(ref, { ...defaults, ...(third as TimelineOptions) }).range(first, second);
  }
  const text = [first, second].find(isDateText);
  if (text && [first, second].every((each) => isBound(each) || isDateText(each)) && typeof third !== 'function') {
    const [bound, record] = [`.time().range(${JSON.stringify(text)})`, `.time().set(${JSON.stringify(text)})`];
    throw new TypeError(`"${text}" could be a bound or a record. Write ${bound} or ${record}`);
  }
  // A Date is never a record, so what follows one was meant as the end.
  if (first instanceof Date) toBounds(first, second);
  const all = timeline(ref, defaults);
  if (typeof first === 'function') latestThenNew(ref, all, first as RecordCallback<unknown>, second);
  else {
    const callback = [second, third].find((argument) => typeof argument === 'function') as AckCallback | undefined;
    const key = typeof second === 'string' || typeof second === 'number' ? `${second}` : undefined;
    all.set(first, callback, { key });
  }
  return ref;
}

function latestThenNew(ref: Chain, all: Timeline, callback: RecordCallback<unknown>, count: unknown): void {
  if (count === undefined) return void all.time(callback);
  const { context } = Chain.internals(ref);
  let latest: TimeRecord[] | undefined = [];
  all
    .last(toCount(count))
    .time((value: unknown, key: string, time: number) =>
      latest ? latest.push({ value, key, time }) : callback(value, key, time),
    )
    .done(() => {
      const records = latest?.reverse() ?? [];
      latest = undefined;
      for (const { value, key, time } of records) context.attempt(() => callback(value, key, time));
    });
}
