import { beats, type Entry, entrySize, GunError, keyId } from '@x/graph';
import type { Done } from '../model/done.js';
import { randomId } from '../model/host.js';
import type { Replica } from '../replica/replica.js';
import type { Change } from '../replica/write.js';
import type { Bus } from './bus.js';
import { gapNotice, writeNotices } from './notices.js';

/** Tells the other relays of each commit, and only then lets it be acked. The next commit does not wait for that. */
export class Publisher {
  /** Messages that the bus has taken. */
  published = 0;
  readonly #replica: Replica;
  readonly #bus: Bus;
  readonly #id: string;
  /** Committed and still to be sent: the latest entry for each key. */
  #owed = new Map<string, Entry>();
  #owedSize = 0;
  /** Too much was owed, so the others are to be told of a gap instead. */
  #owesGap = false;
  #waiting: Done[] = [];
  #sending: Promise<void> | undefined;
  #isRetryDue = false;

  constructor(replica: Replica, bus: Bus, id: string) {
    this.#replica = replica;
    this.#bus = bus;
    this.#id = id;
  }

  /** Whether the bus has taken everything that was committed. */
  get isClear(): boolean {
    return !this.#sending && this.#owed.size === 0 && !this.#owesGap;
  }

  /** Takes a committed change. Gives what its ack must wait for. */
  add({ write, stored = [] }: Change): Promise<void> | undefined {
    // A write that is no news to the store may be a retry, of one whose relay died before it could publish.
    this.#owe(write.offer ? stored : write.entries);
    this.send();
    // Nobody waits to hear how an offer fared on the bus.
    if (write.offer || !write.done) return undefined;
    return new Promise((resolve, reject) => this.#waiting.push((error) => (error ? reject(error) : resolve())));
  }

  /** Resolves when all that is owed has been published, or an attempt has failed. */
  send(): Promise<void> {
    this.#sending ??= Promise.resolve().then(() => this.#sendRounds());
    return this.#sending;
  }

  #owe(entries: Iterable<Entry>): void {
    for (const entry of entries) {
      const id = keyId(entry);
      const earlier = this.#owed.get(id);
      if (!beats(entry, earlier)) continue;
      this.#owed.set(id, entry);
      this.#owedSize += entrySize(entry) - (earlier ? entrySize(earlier) : 0);
    }
    if (this.#owedSize <= this.#replica.limits.backlogSize) return;
    this.#takeOwed();
    this.#owesGap = true;
  }

  #takeOwed(): Entry[] {
    const entries = [...this.#owed.values()];
    this.#owed = new Map();
    this.#owedSize = 0;
    return entries;
  }

  async #sendRounds(): Promise<void> {
    const { host } = this.#replica;
    while (this.#owed.size + this.#waiting.length > 0 || this.#owesGap) {
      const [entries, waiters, owedGap] = [this.#takeOwed(), this.#waiting.splice(0), this.#owesGap];
      this.#owesGap = false;
      try {
        const messages = writeNotices(this.#id, entries);
        if (owedGap) messages.push(gapNotice(this.#id, randomId(host)));
        if (messages.length > 0) await this.#bus.publish(messages);
        this.published += messages.length;
      } catch (cause) {
        this.#owesGap ||= owedGap;
        this.#owe(entries);
        this.#fail([...waiters, ...this.#waiting.splice(0)], cause);
        break;
      }
      for (const done of waiters) done();
    }
    this.#sending = undefined;
  }

  #fail(waiters: readonly Done[], cause: unknown): void {
    const error = new GunError('BUSY', 'The write is stored, but the other relays cannot be told of it yet', { cause });
    for (const done of waiters) done(error);
    if (this.#isRetryDue) return;
    this.#isRetryDue = true;
    this.#replica.retry(() => {
      this.#isRetryDue = false;
      this.send();
    });
  }
}
