import { fieldRange, inRange, type Range, soleSoul } from '@x/graph';
import { append } from '../model/collections.js';
import { MEGABYTE } from '../model/limits.js';
import { sizeOf } from '../model/patch.js';
import type { TaggedWrite } from '../replica/write.js';

/** More than this, and the app is not just starting up: it works with no peer. */
const MOST_WRITES = 200;

/**
 * The writes that went through links before the first peer was added. Like all data from then, they reach a peer only
 * once they are watched or written through. But their links were never looked up, so they must then go by the outbox.
 */
export class EarlyWrites {
  /** In the order in which they were made. */
  readonly #writes = new Set<TaggedWrite>();
  readonly #bySoul = new Map<string, TaggedWrite[]>();
  #size = 0;

  get isEmpty(): boolean {
    return this.#writes.size === 0;
  }

  /** Returns false once there are too many to keep. */
  add(write: TaggedWrite): boolean {
    if (!write.path?.links.length) return true;
    this.#writes.add(write);
    for (const { soul } of write.path.links) append(this.#bySoul, soul, write);
    this.#size += sizeOf(write.entries);
    return this.#writes.size <= MOST_WRITES && this.#size <= MEGABYTE;
  }

  /** Takes out the writes that have a link in this range, with the others on their paths, which they may build on. */
  take(range: Range): TaggedWrite[] {
    const taken = new Set<TaggedWrite>();
    for (const write of this.#within(range)) {
      const start = write.path?.links[0];
      if (start && !taken.has(write))
        for (const other of this.#within(fieldRange(start.soul, start.field))) taken.add(other);
    }
    return taken.size === 0 ? [] : [...this.#writes].filter((write) => taken.has(write) && this.#writes.delete(write));
  }

  #within(range: Range): TaggedWrite[] {
    const soul = soleSoul(range);
    const candidates = soul === undefined ? [...this.#writes] : (this.#bySoul.get(soul) ?? []);
    return candidates.filter(
      (write) => this.#writes.has(write) && write.path?.links.some((link) => inRange(link, range)),
    );
  }
}
