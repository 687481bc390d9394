import { winner } from '@x/ham';
import type { Entry } from './model.js';
import { SortedMap } from './sorted-map.js';

/** Up to this many fields, a list is smaller than a map, and as quick to search. */
const MOST_LISTED = 12;
const FIRST_CAPACITY = 4;

/** A node's entries by field, in the order in which the fields came. */
export class Node {
  /** Grows with every change to the node. */
  version = 0;
  size = 0;
  /** As a list, it may have empty places from `size` on. */
  #entries: Entry[] | SortedMap<Entry> = new Array(FIRST_CAPACITY);

  get(field: string): Entry | undefined {
    const entries = this.#entries;
    if (!Array.isArray(entries)) return entries.get(field);
    const index = indexOf(entries, this.size, field);
    return index < this.size ? entries[index] : undefined;
  }

  /** Adds the entry, or puts it in the place of the one for its field. */
  set(entry: Entry): void {
    this.#put(entry, false);
  }

  /** Like `set`, but only if the entry wins under the conflict rule. Returns whether it did. */
  merge(entry: Entry): boolean {
    return this.#put(entry, true);
  }

  delete(field: string): void {
    if (!this.get(field)) return;
    const entries = this.#entries;
    if (Array.isArray(entries)) entries.splice(indexOf(entries, this.size, field), 1);
    else entries.delete(field);
    this.size--;
    this.version++;
  }

  /** A copy, which later changes leave alone. */
  values(): Entry[] {
    const entries = this.#entries;
    return Array.isArray(entries) ? entries.slice(0, this.size) : [...entries.values()];
  }

  /** Visits the entries with `start <= field < end` in order, until `visit` returns false. Returns false if it did. */
  walk(
    start: string,
    end: string | undefined,
    reverse: boolean | undefined,
    visit: (entry: Entry) => boolean,
  ): boolean {
    if (!Array.isArray(this.#entries)) return this.#entries.walk(start, end, reverse, visit);
    const order = reverse ? -1 : 1;
    return this.values()
      .sort((a, b) => (a.field < b.field ? -order : order))
      .every((entry) => entry.field < start || (end !== undefined && entry.field >= end) || visit(entry));
  }

  #put(entry: Entry, mustWin: boolean): boolean {
    const entries = this.#entries;
    const index = Array.isArray(entries) ? indexOf(entries, this.size, entry.field) : -1;
    const current = Array.isArray(entries) ? index < this.size && entries[index] : entries.get(entry.field);
    if (mustWin && current && winner(entry, current) !== 'incoming') return false;
    this.version++;
    if (!current) this.size++;
    if (!Array.isArray(entries)) entries.set(entry.field, entry);
    else {
      entries[index] = entry;
      if (this.size > MOST_LISTED) this.#entries = new SortedMap(entries.map((listed) => [listed.field, listed]));
    }
    return true;
  }
}

/** Gives `size` for a field that is not there. */
function indexOf(entries: readonly Entry[], size: number, field: string): number {
  let index = 0;
  while (index < size && (entries[index] as Entry).field !== field) index++;
  return index;
}
