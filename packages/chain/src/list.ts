import { inRange, isRecord, nodeRange, rangeAfter, toWireNode } from '@x/graph';
import type { Query } from '@x/sync';
import { type Context, closedError } from './context.js';
import { type Place, placeAt } from './place.js';
import { readOnce } from './read.js';
import { ReadCheck } from './read-check.js';
import type { ListQuery } from './schema.js';
import { combine, type Selection, type Step, toQuery } from './step.js';

/** The most entries in one page of a listing. */
const PAGE = 1000;

/** Resolves when the query is settled. It stays in the cache until the function added to `releases` is called. */
function load(context: Context, query: Query, check: ReadCheck, releases: (() => void)[]): Promise<void> {
  return new Promise((resolve, reject) => {
    if (context.isClosed) throw closedError();
    let wasLoading = false;
    const watcher = (): void => {
      try {
        if (interest.error) throw interest.error;
        check.take(interest.state, wasLoading);
        if (interest.settled) resolve();
        wasLoading = !interest.settled;
      } catch (error) {
        reject(error);
      }
    };
    const interest = context.replica.watch(query, watcher);
    context.reads.add(reject);
    releases.push(() => {
      context.reads.delete(reject);
      interest.unwatch(watcher);
    });
    watcher();
  });
}

/** The items of a collection in key order. Only one page is held at a time, and none while the caller is busy. */
export async function* readEntries(
  context: Context,
  steps: readonly Step[],
  options: ListQuery,
): AsyncGenerator<[key: string, value: unknown], void> {
  const { replica } = context;
  if (!isRecord(options as unknown)) throw new TypeError('The query must be an object');
  let left = options.limit ?? Infinity;
  if (!(left >= 0) || Math.floor(left) !== left) throw new TypeError(`limit must be a whole number, not ${left}`);
  for (const name of ['prefix', 'from', 'to'] as const) {
    if (typeof (options[name] ?? '') !== 'string') throw new TypeError(`${name} must be a string`);
  }
  let selection: Selection = {};
  for (const step of steps) {
    selection = typeof step === 'object' && step.kind === 'select' ? combine(selection, step.selection) : {};
  }
  const check = new ReadCheck(options.until);
  const { isJudging } = replica.localWrites;
  const { place } = await readOnce(context, selection.souls ? [] : steps, { wantsPlace: true, check });
  const earlier = isJudging ? undefined : context.earlierWrites();
  if (!place.soul && !selection.souls) return;
  const { souls, fields } = combine(selection, selection.souls ? { souls: options } : { fields: options });
  const reverse = options.reverse ?? selection.reverse;
  let range = toQuery(place.soul ?? '', { souls, fields, reverse });

  // Tombstones leave a page short, so each page is longer than the last.
  for (let limit = Math.min(left, PAGE); left > 0; limit = Math.min(limit * 2, PAGE)) {
    const query = { ...range, limit, follow: !souls };
    const releases: (() => void)[] = [];
    const items: [string, unknown][] = [];
    let end: Place | undefined;
    try {
      await load(context, query, check, releases);
      if (earlier?.touches(query)) await earlier.merged;
      const entries = replica.graph.read(query);
      const places: Place[] = souls
        ? [...new Set(entries.map(({ soul }) => soul))].map((soul) => ({ key: soul, soul }))
        : entries.map(({ field }) => placeAt(replica, place, field));
      await Promise.all(places.map(({ soul }) => soul && load(context, nodeRange(soul), check, releases)));
      if (places.some(({ soul }) => soul && earlier?.touches(nodeRange(soul)))) await earlier?.merged;
      for (const { key, soul = '', value } of places) {
        let shown = replica.graph.nodes.get(soul)?.values();
        const wanted = souls && toQuery(soul, { fields });
        if (wanted) shown = shown?.filter((entry) => inRange(entry, wanted));
        const item = shown?.length ? toWireNode(soul, shown, replica.unwrap) : value;
        if (item !== null && item !== undefined) items.push([key, item]);
      }
      if (entries.length === limit) end = places.at(-1);
    } finally {
      // Children go first, or each would subscribe for itself on losing its parent.
      for (const release of releases.reverse()) release();
    }
    yield* items.slice(0, left);
    left -= items.length;
    if (!end) return;
    if (end.entry) range = rangeAfter(range, end.entry);
    else if (reverse) range = { ...range, to: { soul: end.key, field: '' } };
    else range = { ...range, from: { soul: `${end.key}\0`, field: '' } };
  }
}
