import { beats, type Entry, keyId, linkedSoul, type Value } from '@x/graph';
import type { PendingWrite } from './pending-write.js';

interface Latest {
  readonly entry: Entry;
  readonly write: PendingWrite;
  /** The entry is a link that the write only goes through. */
  readonly isPathLink: boolean;
}

/** Finds what later writes have made needless, among those that wait while there is no connection. */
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
    for (const entry of write.entries) {
      const id = keyId(entry);
      const latest = this.#latest.get(id);
      if (latest && beats(latest.entry, entry)) continue;
      const isPathLink = pathLinks.has(id);
      // A deletion or an explicit link decides where a later write's path leads, so that write does not replace it.
      if (latest && latest.write !== write && (latest.isPathLink || !isPathLink)) outdated.add(latest.write);
      this.#latest.set(id, { entry, write, isPathLink });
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
