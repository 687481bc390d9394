import { type Entry, inRange, type Key, type Range, soleField, soleSoul } from '@x/graph';

/** What a reader wants. A subscription covers the whole range: `limit` bounds only the first answer. */
export interface Query extends Range {
  /** Also the nodes that the fields in range link to, one level deep. */
  readonly follow?: boolean | undefined;
}

function isSameQuery(a: Query, b: Query): boolean {
  return (
    a.from.soul === b.from.soul &&
    a.from.field === b.from.field &&
    a.to?.soul === b.to?.soul &&
    a.to?.field === b.to?.field &&
    a.limit === b.limit &&
    a.soulLength === b.soulLength &&
    !a.reverse === !b.reverse &&
    !a.follow === !b.follow
  );
}

export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

export const NONE: readonly never[] = [];

function visitInRange<T extends { readonly query: Query }>(
  items: readonly T[],
  entry: Entry,
  visit: (item: T, entry: Entry) => void,
): void {
  for (const item of items) if (inRange(entry, item.query)) visit(item, entry);
}

/** Finds the queries that a key falls in, without looking at those for other souls or other single fields. */
export class QueryIndex<T extends { readonly query: Query }> {
  /** How many of the queries follow links. */
  following = 0;
  /** Ranges over several souls are filed under `undefined`. */
  readonly #bySoul = new Map<string | undefined, T[]>();
  readonly #byField = new Map<string, Map<string | undefined, T[]>>();

  /** The items for this soul that are wider than one field. */
  onSoul(soul: string | undefined): readonly T[] {
    return this.#bySoul.get(soul) ?? NONE;
  }

  find(query: Query): T | undefined {
    const field = soleField(query);
    const items = field ? this.#byField.get(query.from.soul)?.get(field) : this.#bySoul.get(soleSoul(query));
    if (items) for (const item of items) if (isSameQuery(item.query, query)) return item;
    return undefined;
  }

  add(item: T): void {
    if (item.query.follow) this.following++;
    const { soul } = item.query.from;
    const field = soleField(item.query);
    if (field) {
      const fields = this.#byField.get(soul) ?? new Map();
      this.#byField.set(soul, fields);
      append(fields, field, item);
    } else append(this.#bySoul, soleSoul(item.query), item);
  }

  delete(item: T): void {
    if (item.query.follow) this.following--;
    const { soul } = item.query.from;
    const field = soleField(item.query);
    const lists = field ? this.#byField.get(soul) : this.#bySoul;
    const key = field ?? soleSoul(item.query);
    const rest = lists?.get(key)?.filter((other) => other !== item);
    if (rest?.length) lists?.set(key, rest);
    else lists?.delete(key);
    if (field && !lists?.size) this.#byField.delete(soul);
  }

  /** The entries that fall in each item's range, for the items that have any. */
  match(entries: Iterable<Entry>): Map<T, Entry[]> {
    const matches = new Map<T, Entry[]>();
    this.forEachMatch(entries, (item, entry) => append(matches, item, entry));
    return matches;
  }

  /** Visits each entry with each item whose range it falls in. `visit` must not change the index. */
  forEachMatch(entries: Iterable<Entry>, visit: (item: T, entry: Entry) => void): void {
    if (this.#bySoul.size + this.#byField.size === 0) return;
    const wide = this.#bySoul.get(undefined);
    let soul: string | undefined;
    let onSoul: T[] | undefined;
    let fields: Map<string | undefined, T[]> | undefined;
    for (const entry of entries) {
      // A node's entries mostly come together.
      if (entry.soul !== soul) {
        soul = entry.soul;
        onSoul = this.#bySoul.get(soul);
        fields = this.#byField.get(soul);
      }
      if (onSoul) visitInRange(onSoul, entry, visit);
      if (fields) visitInRange(fields.get(entry.field) ?? NONE, entry, visit);
      if (wide) visitInRange(wide, entry, visit);
    }
  }

  /** Whether any item's range holds this key. */
  covers(key: Key): boolean {
    const holds = (item: T): boolean => inRange(key, item.query);
    return this.onSoul(key.soul).some(holds) || this.#onField(key).length > 0 || this.onSoul(undefined).some(holds);
  }

  all(): T[] {
    return [this.#bySoul, ...this.#byField.values()].flatMap((lists) => [...lists.values()].flat());
  }

  #onField({ soul, field }: Key): readonly T[] {
    return this.#byField.get(soul)?.get(field) ?? NONE;
  }
}
