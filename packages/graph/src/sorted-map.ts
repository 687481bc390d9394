/** The keys in a new run. A run that grows to twice as many is split. */
const RUN = 256;

/** A `Map` that can also be walked in key order. Order costs nothing until it is first asked for. */
export class SortedMap<V> extends Map<string, V> {
  /** The keys in order, cut into runs so that a change moves few of them. Only a sole run may be empty. */
  #runs: string[][] | undefined;
  /** How many more changes to follow with no walk. After as many as there were keys, sorting again costs no more. */
  #patience = 0;

  constructor(entries?: Iterable<readonly [string, V]> | null) {
    // `Map` would call `set` before the private fields exist.
    super();
    if (entries) for (const [key, value] of entries) super.set(key, value);
  }

  override set(key: string, value: V): this {
    if (this.#runs && !this.has(key)) this.#toggle(this.#runs, key);
    return super.set(key, value);
  }

  override delete(key: string): boolean {
    if (this.#runs && this.has(key)) this.#toggle(this.#runs, key);
    return super.delete(key);
  }

  override clear(): void {
    this.#runs = undefined;
    super.clear();
  }

  /** Visits the values with `start <= key < end` in order, until `visit` returns false. Returns false if it did. */
  walk(start: string, end: string | undefined, reverse: boolean | undefined, visit: (value: V) => boolean): boolean {
    this.#runs ??= toRuns([...this.keys()].sort());
    this.#patience = this.size;
    const runs = this.#runs;
    const first = runOf(runs, start);
    const last = end === undefined ? runs.length - 1 : runOf(runs, end);
    for (let passed = 0; passed <= last - first; passed++) {
      const run = runs[reverse ? last - passed : first + passed] as string[];
      const low = placeOf(run, start);
      const high = end === undefined ? run.length : placeOf(run, end);
      for (let step = 0; step < high - low; step++) {
        if (!visit(this.get(run[reverse ? high - 1 - step : low + step] as string) as V)) return false;
      }
    }
    return true;
  }

  /** Takes the key out of the order if it is there, and puts it in if not. */
  #toggle(runs: string[][], key: string): void {
    const index = runOf(runs, key);
    const run = runs[index] as string[];
    const place = placeOf(run, key);
    if (run[place] === key) run.splice(place, 1);
    else run.splice(place, 0, key);
    if (run.length === 2 * RUN) runs.splice(index + 1, 0, run.splice(RUN));
    else if (run.length === 0 && runs.length > 1) runs.splice(index, 1);
    if (--this.#patience < 0) this.#runs = undefined;
  }
}

function toRuns(keys: readonly string[]): string[][] {
  return Array.from({ length: Math.ceil(keys.length / RUN) || 1 }, (_, n) => keys.slice(n * RUN, (n + 1) * RUN));
}

/** The run in which the key is, or belongs. */
function runOf(runs: readonly string[][], key: string): number {
  return countWhile(runs.length - 1, (index) => (runs[index + 1]?.[0] as string) <= key);
}

/** How many keys of the run come before this one. */
function placeOf(run: readonly string[], key: string): number {
  return countWhile(run.length, (index) => (run[index] as string) < key);
}

/** The first index below `high` that fails the test, or else `high`. All that pass must come first. */
function countWhile(high: number, passes: (index: number) => boolean): number {
  let low = 0;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
