import { beats, type Entry, keyId, linkedSoul, type Value } from '@x/graph';
import type { PendingWrite } from './pending-write.js';

interface Latest {
  readonly entry: Entry;
  readonly write: PendingWrite;
  /** The entry is a link that the write only goes through. */
  readonly isPathLink: boolean;
  /** How many fields had been written, with those of its own write. */
  readonly fieldCount: number;
}

/**
 * Finds what later writes have made needless, among those that wait while there is no connection. An entry is not
 * needless if another field had its first write since: a rule may allow that write only because of this entry.
 */
export class Coalescer {
  readonly #decode: (entry: Entry) => Value;
  /** Each field's latest write, by key id. */
  readonly #latest = new Map<string, Latest>();

  constructor(decode: (entry: Entry) => Value) {
    this.#decode = decode;
  }

  clear(): void {
    this.#latest.clear();
  }

  /** Gives each earlier write that this one has overwritten in part, with the entries that it must keep. */
  add(write: PendingWrite): [earlier: PendingWrite, kept: readonly Entry[]][] {
    const pathLinks = new Set(write.path?.links.map(keyId));
    const outdated = new Set<PendingWrite>();
    const countBefore = this.#latest.size;
    const fieldCount = countBefore + write.entries.filter((entry) => !this.#latest.has(keyId(entry))).length;
    for (const entry of write.entries) {
      const id = keyId(entry);
      const latest = this.#latest.get(id);
      if (latest && beats(latest.entry, entry)) continue;
      const isPathLink = pathLinks.has(id);
      // A deletion or an explicit link decides where a later write's path leads, so that write does not replace it.
      const isReplaced = latest && latest.write !== write && (latest.isPathLink || !isPathLink);
      if (isReplaced && latest.fieldCount === countBefore) outdated.add(latest.write);
      this.#latest.set(id, { entry, write, isPathLink, fieldCount });
    }
    return [...outdated].map((earlier) => [earlier, this.#keptOf(earlier, write)]);
  }

  /** The links that lead to what is left stay with it, or a refusal of the later write would cut it off. */
  #keptOf(earlier: PendingWrite, later: PendingWrite): readonly Entry[] {
    const pathLinks = new Set(earlier.path?.links.map(keyId));
    const isCurrent = (entry: Entry): boolean => {
      const id = keyId(entry);
      const latest = this.#latest.get(id);
      return latest?.write === earlier || (!!latest?.isPathLink && !pathLinks.has(id));
    };
    const isLink = (entry: Entry): boolean => linkedSoul(this.#decode(entry)) !== undefined;
    const { entries } = earlier;
    const isNeeded = entries.some(isCurrent) || (entries.every(isLink) && later.entries.length > entries.length);
    return isNeeded ? entries.filter((entry) => isCurrent(entry) || isLink(entry)) : [];
  }
}
