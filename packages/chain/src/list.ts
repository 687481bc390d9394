import { type Entry, type GunError, inRange, isRecord, linkedSoul, type Node, toWireNode } from '@x/graph';
import { type RangeSource, readRange } from '@x/sync/range';
import { type Context, closedError } from './context.js';
import { readOnce } from './read.js';
import { ReadCheck } from './read-check.js';
import type { ListQuery } from './schema.js';
import { combine, type Selection, type Step, toQuery } from './step.js';

type Item = [key: string, value: unknown];

/** An item is a field with its value or linked node or, in a selection of souls, a soul with its chosen fields. */
function sourceOf({ replica }: Context, { souls, fields }: Selection): RangeSource<Item> {
  const soulOf = (entry: Entry): string | undefined => (souls ? entry.soul : linkedSoul(replica.unwrap(entry)));
  const toItem = (entry: Entry, node: Node | undefined): Item | undefined => {
    const soul = soulOf(entry);
    if (!soul) {
      const value = replica.unwrap(entry);
      return value === null ? undefined : [entry.field, value];
    }
    const wanted = souls && toQuery(soul, { fields });
    const shown = wanted ? node?.values().filter((each) => inRange(each, wanted)) : node?.values();
    return shown?.length ? [souls ? soul : entry.field, toWireNode(soul, shown, replica.unwrap)] : undefined;
  };
  return { replica, soulOf, toItem };
}

/** The items of a collection in key order. Only one page is held at a time, and none while the caller is busy. */
export async function* readEntries(
  context: Context,
  steps: readonly Step[],
  options: ListQuery,
): AsyncGenerator<Item, void> {
  if (!isRecord(options as unknown)) throw new TypeError('The query must be an object');
  const count = options.limit ?? Infinity;
  if (!(count >= 0) || Math.floor(count) !== count) throw new TypeError(`limit must be a whole number, not ${count}`);
  for (const name of ['prefix', 'from', 'to'] as const) {
    if (typeof (options[name] ?? '') !== 'string') throw new TypeError(`${name} must be a string`);
  }
  let selection: Selection = {};
  for (const step of steps) {
    selection = typeof step === 'object' && step.kind === 'select' ? combine(selection, step.selection) : {};
  }
  const check = new ReadCheck(options.until);
  const findEarlierWrites = context.readOrder.beginRead();
  const { place } = await readOnce(context, selection.souls ? [] : steps, { wantsPlace: true, check });
  const earlierWrites = findEarlierWrites();
  if (!place.soul && !selection.souls) return;
  const { souls, fields } = combine(selection, selection.souls ? { souls: options } : { fields: options });
  const reverse = options.reverse ?? selection.reverse;
  const range = { ...toQuery(place.soul ?? '', { souls, fields, reverse }), follow: !souls };
  const onPage = (fail: (error: GunError) => void): (() => void) => {
    if (context.isClosed) throw closedError();
    context.reads.add(fail);
    return () => context.reads.delete(fail);
  };
  const pages = readRange(sourceOf(context, { souls, fields }), range, {
    count,
    bySoul: !!souls,
    check: (state, wasLoading) => check.take(state, wasLoading),
    onPage,
    earlierWrites,
  });
  for await (const page of pages) for (const { item } of page) yield item;
}
