import { linkedSoul } from '@x/graph';
import { overLimit } from '../model/limits.js';
import type { Replica } from './replica.js';
import { joined, sizeOf, type Write } from './write.js';

/** No two clocks agree exactly. A state this little ahead is merged at once. */
const TOLERANCE_MS = 50;
/** The clock may be corrected meanwhile, so a long wait is taken in steps. */
const LONGEST_STEP_MS = 1000;

/** Holds back entries from the future until the clock gets there. */
export class Deferral {
  readonly #replica: Replica;
  readonly #proceed: (write: Write) => void;
  #held: { write: Write; dueMs: number; size: number }[] = [];
  #size = 0;
  #wakeMs = Infinity;
  #stopTimer: (() => void) | undefined;

  constructor(replica: Replica, proceed: (write: Write) => void) {
    this.#replica = replica;
    this.#proceed = proceed;
  }

  /** Passes on the part of a write that is due, and the rest when it is. The write is answered once, for both. */
  admit(write: Write): void {
    const { clock, limits } = this.#replica;
    let latest = -Infinity;
    for (const { state } of write.entries) if (state > latest) latest = state;
    if (latest <= clock.latest) return this.#proceed(write);
    const presentMs = Math.max(clock.now() + TOLERANCE_MS, clock.latest);
    if (latest <= presentMs) return this.#proceed(write);

    const due = write.entries.filter((entry) => entry.state <= presentMs);
    const future = write.entries.filter((entry) => entry.state > presentMs);
    const dueMs = future.reduce((soonest, entry) => Math.min(soonest, entry.state), Infinity);
    // A link in a reply stands for its whole node, which the cache may drop while the link waits.
    const entries = write.answers?.query.follow ? write.entries : future;
    const size = sizeOf(entries);
    if (this.#size + size > limits.deferredSize) {
      return this.#replica.refuse(write, overLimit(limits, 'deferredSize', 'BUSY'));
    }
    const parts = due.length > 0 ? 2 : 1;
    const shared = {
      ...write,
      done: write.done && joined(parts, write.done),
      confirmed: write.confirmed && joined(parts, write.confirmed),
    };
    this.#held.push({ write: { ...shared, entries }, dueMs, size });
    this.#size += size;
    this.#wakeBy(dueMs);
    if (due.length > 0) this.#proceed({ ...shared, entries: due });
  }

  /** The nodes that waiting links lead to. What the cache learns of them meanwhile will not be sent again. */
  linkedSouls(): Set<string | undefined> {
    const { unwrap } = this.#replica;
    return new Set(this.#held.flatMap(({ write }) => write.entries.map((entry) => linkedSoul(unwrap(entry)))));
  }

  /** Empties the queue, and returns the writes that were in it. */
  clear(): Write[] {
    this.#stopTimer?.();
    this.#size = 0;
    return this.#held.splice(0).map(({ write }) => write);
  }

  #wakeBy(dueMs: number): void {
    if (dueMs >= this.#wakeMs) return;
    const { clock, host } = this.#replica;
    this.#stopTimer?.();
    const delayMs = Math.min(Math.max(dueMs - clock.now(), 0), LONGEST_STEP_MS);
    this.#wakeMs = clock.now() + delayMs;
    this.#stopTimer = host.after(delayMs, () => this.#release());
  }

  #release(): void {
    const presentMs = this.#replica.clock.now() + TOLERANCE_MS;
    this.#wakeMs = Infinity;
    for (const held of this.#held.splice(0)) {
      if (held.dueMs > presentMs) {
        this.#held.push(held);
        this.#wakeBy(held.dueMs);
      } else {
        this.#size -= held.size;
        this.admit(held.write);
      }
    }
  }
}
