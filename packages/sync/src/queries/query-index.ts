import { type Entry, type Key, soleField, soleSoul } from '@x/graph';
import { append, NONE } from '../model/collections.js';
import type { NodePatch } from '../model/patch.js';
import type { Query } from '../model/query.js';
import { compareQueries, type HasQuery, RangeTree } from './range-tree.js';

/** The changed entries that fall in one item's range. The list may be a patch's own, so it must not be changed. */
export interface Match<T> {
  readonly item: T;
  entries: readonly Entry[];
}

/** Up to this many matches are quicker to search than to index. */
const FEW_MATCHES = 8;

/** Gathers the entries for each item, and copies a list only when a second one comes for the same item. */
export class Matches<T> {
  list: Match<T>[] = [];
  #byItem: Map<T, Match<T>> | undefined;
  #copied: Set<Match<T>> | undefined;

  add(item: T, entries: readonly Entry[]): void {
    const { list } = this;
    if (list.length === 0) this.list = [{ item, entries }];
    else this.#addToOthers(list, item, entries);
  }

  #addToOthers(list: Match<T>[], item: T, entries: readonly Entry[]): void {
    if (list.length > FEW_MATCHES) this.#byItem ??= new Map(list.map((match) => [match.item, match]));
    let match = this.#byItem?.get(item);
    if (!this.#byItem) for (const other of list) if (other.item === item) match = other;
    if (!match) {
      match = { item, entries };
      list.push(match);
      this.#byItem?.set(item, match);
      return;
    }
    this.#copied ??= new Set();
    if (!this.#copied.has(match)) match.entries = match.entries.slice();
    this.#copied.add(match);
    for (const entry of entries) (match.entries as Entry[]).push(entry);
  }
}

const spansNode = (query: Query): boolean =>
  soleSoul(query) !== undefined && !query.from.field && query.to?.field === undefined && !query.soulLength;

const spansField = (query: Query): boolean => soleField(query) !== undefined && !query.soulLength;

/** Finds the queries that a change falls in, without looking at any others. */
export class QueryIndex<T extends HasQuery> {
  /** How many of the queries follow links. */
  following = 0;
  readonly #byNode = new Map<string, T[]>();
  readonly #byField = new Map<string, Map<string, T[]>>();
  /** Whatever is neither a whole node nor one field. */
  readonly #ranges = new RangeTree<T>();

  get isEmpty(): boolean {
    return this.#byNode.size + this.#byField.size === 0 && this.#ranges.isEmpty;
  }

  /** The items whose range is all of this node. They may have a limit. */
  onNode(soul: string): readonly T[] {
    return this.#byNode.get(soul) ?? NONE;
  }

  find(query: Query): T | undefined {
    const { from } = query;
    const items = spansNode(query) ? this.onNode(from.soul) : spansField(query) ? this.#onField(from) : undefined;
    if (!items) return this.#ranges.find(query);
    for (const item of items) if (compareQueries(item.query, query) === 0) return item;
    return undefined;
  }

  add(item: T): void {
    const { query } = item;
    const { soul, field } = query.from;
    if (query.follow) this.following++;
    if (spansNode(query)) append(this.#byNode, soul, item);
    else if (spansField(query)) {
      const fields = this.#byField.get(soul) ?? new Map();
      this.#byField.set(soul, fields);
      append(fields, field, item);
    } else this.#ranges.add(item);
  }

  delete(item: T): void {
    const { query } = item;
    const { soul, field } = query.from;
    if (query.follow) this.following--;
    if (spansNode(query)) remove(this.#byNode, soul, item);
    else if (spansField(query)) {
      const fields = this.#byField.get(soul);
      if (fields) remove(fields, field, item);
      if (!fields?.size) this.#byField.delete(soul);
    } else this.#ranges.delete(item);
  }

  /** A query on a whole node takes a patch as it is, so only narrower ones cost anything for each field. */
  match(patches: readonly NodePatch[], matches: Matches<T> = new Matches()): Match<T>[] {
    for (let index = 0; index < patches.length; index++) {
      const patch = patches[index] as NodePatch;
      const whole = this.#byNode.get(patch.soul);
      if (whole) for (const item of whole) matches.add(item, patch.entries);
      const fields = this.#byField.get(patch.soul);
      if (fields) this.#matchFields(patch, fields, matches);
      if (!this.#ranges.isEmpty) this.#matchRanges(patch, matches);
    }
    return matches.list;
  }

  /** The first item that holds this key and passes the test. */
  covering(key: Key, passes: (item: T) => unknown = () => true): T | undefined {
    return (
      this.onNode(key.soul).find(passes) ?? this.#onField(key).find(passes) ?? this.#ranges.holding(key).find(passes)
    );
  }

  all(): T[] {
    const listed = [this.#byNode, ...this.#byField.values()].flatMap((lists) => [...lists.values()].flat());
    return listed.concat(this.#ranges.holding());
  }

  #matchFields({ entries }: NodePatch, fields: Map<string, T[]>, matches: Matches<T>): void {
    for (const entry of entries) {
      const items = fields.get(entry.field);
      if (items) for (const item of items) matches.add(item, entries.length === 1 ? entries : [entry]);
    }
  }

  #matchRanges({ entries }: NodePatch, matches: Matches<T>): void {
    for (const entry of entries) for (const item of this.#ranges.holding(entry)) matches.add(item, [entry]);
  }

  #onField({ soul, field }: Key): readonly T[] {
    return this.#byField.get(soul)?.get(field) ?? NONE;
  }
}

function remove<T>(lists: Map<string, T[]>, key: string, item: T): void {
  const rest = lists.get(key)?.filter((other) => other !== item);
  if (rest?.length) lists.set(key, rest);
  else lists.delete(key);
}
