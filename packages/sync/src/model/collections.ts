export const NONE: readonly never[] = [];

export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/**
 * Cuts a map or a set down to its newest `size` keys, once it is a quarter over that.
 * Finding the oldest key means passing all those dropped before it, so dropping them one by one would be quadratic.
 */
export function keepNewest<K>(keyed: Map<K, unknown> | Set<K>, size: number): void {
  if (keyed.size <= 1.25 * size) return;
  for (const key of keyed.keys()) if (keyed.delete(key) && keyed.size <= size) return;
}

/** First in, first out, at a cost that does not grow with its length. */
export class Queue<T> {
  #items: (T | undefined)[] = [];
  #start = 0;

  get length(): number {
    return this.#items.length - this.#start;
  }

  /** Counted from the oldest. */
  at(index: number): T | undefined {
    return this.#items[this.#start + index];
  }

  push(item: T): void {
    this.#items.push(item);
  }

  shift(): T | undefined {
    if (this.length === 0) return undefined;
    const item = this.#items[this.#start];
    this.#items[this.#start++] = undefined;
    if (this.#start * 2 >= this.#items.length) {
      this.#items = this.#items.slice(this.#start);
      this.#start = 0;
    }
    return item;
  }

  toArray(): T[] {
    return this.#items.slice(this.#start) as T[];
  }
}
