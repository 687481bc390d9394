import { type Entry, type Key, keyId, linkedSoul } from '@x/graph';

/** Every entry that one disk has held, and since when. */
export class History {
  /** Oldest first. */
  readonly #versions = new Map<string, { entry: Entry; sinceMs: number }[]>();

  readonly #targets = new Map<string, Set<string>>();

  /** `won`: those of the entries that the disk has kept. */
  add(entries: readonly Entry[], won: readonly Entry[], sinceMs: number): void {
    for (const entry of entries) {
      const target = linkedSoul(entry.value);
      if (target) this.#targets.set(keyId(entry), (this.#targets.get(keyId(entry)) ?? new Set<string>()).add(target));
    }
    for (const entry of won) {
      const versions = this.#versions.get(keyId(entry));
      if (versions) versions.push({ entry, sinceMs });
      else this.#versions.set(keyId(entry), [{ entry, sinceMs }]);
    }
  }

  /** The entry that a path ended in at that time. */
  at([root, ...fields]: readonly string[], atMs: number): Entry | undefined {
    let soul = root;
    let entry: Entry | undefined;
    for (const field of fields) {
      if (soul === undefined) return undefined;
      entry = this.#versions.get(keyId({ soul, field }))?.findLast(({ sinceMs }) => sinceMs <= atMs)?.entry;
      soul = linkedSoul(entry?.value);
    }
    return entry;
  }

  /** Every soul that was written to a field as a link, even if that lost. */
  targets(key: Key): string[] {
    return [...(this.#targets.get(keyId(key)) ?? [])];
  }
}
