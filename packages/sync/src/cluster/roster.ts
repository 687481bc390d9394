import type { Store } from '@x/store-types';
import type { Host } from '../model/host.js';

/** Side-table rows: this prefix and a relay's id, to `<heartbeat in ms> <number of the beat>`. */
const PREFIX = 'relay/';
/** A relay whose row stays the same for this many of its heartbeats is taken for dead. */
const MISSED_BEATS = 3;
/** A relay commits only within this many heartbeats of renewing its row, which is well before anyone removes it. */
const LEASE_BEATS = 2;

export interface RosterOptions {
  host: Host;
  store: Store;
  id: string;
  heartbeatMs: number;
  /** A relay has stopped without leaving. Its row is removed once this resolves. */
  died(gap: string): Promise<void>;
}

/**
 * Finds relays that died, perhaps between a commit and its publication. The heartbeats go through the store, because
 * a relay can commit without ever having reached the bus, or before the relay that outlives it has started.
 */
export class Roster {
  readonly #options: RosterOptions;
  #others = new Map<string, { text: string; silentMs: number }>();
  #beats = 0;
  #renewedMs = -Infinity;
  #renewing: Promise<void> | undefined;
  #stopTimer: (() => void) | undefined;
  #isStopped = false;

  constructor(options: RosterOptions) {
    this.#options = options;
    this.#beat();
  }

  /** What a commit must wait for, so that this relay's death after it would be noticed. */
  lease(): Promise<void> | undefined {
    const { host, heartbeatMs } = this.#options;
    return Math.abs(host.now() - this.#renewedMs) < LEASE_BEATS * heartbeatMs ? undefined : this.#renew();
  }

  /** Unless the relay `isClear` of unpublished writes, its row stays, and the others will take it for dead. */
  async stop(isClear: boolean): Promise<void> {
    this.#isStopped = true;
    this.#stopTimer?.();
    if (!isClear) return;
    try {
      await this.#renewing;
      this.#renewedMs = -Infinity;
      await this.#write(PREFIX + this.#options.id, null);
    } catch {
      // A row left behind costs the others one needless catch-up.
    }
  }

  async #beat(): Promise<void> {
    const { host, heartbeatMs } = this.#options;
    // Both are tried again at the next beat, and reads and commits report a failing store.
    await Promise.allSettled([this.#renew(), this.#check()]);
    if (!this.#isStopped) this.#stopTimer = host.after(heartbeatMs, () => this.#beat());
  }

  #renew(): Promise<void> {
    const { host, id, heartbeatMs } = this.#options;
    const startMs = host.now();
    this.#renewing ??= this.#write(PREFIX + id, `${heartbeatMs} ${this.#beats++}`)
      .then(() => {
        this.#renewedMs = startMs;
      })
      .finally(() => {
        this.#renewing = undefined;
      });
    return this.#renewing;
  }

  /** Silence is counted in looks that succeeded, so neither a wrong clock nor the store's outage adds to it. */
  async #check(): Promise<void> {
    const { store, id, heartbeatMs, died } = this.#options;
    const rows = await store.readSide(PREFIX);
    const earlier = this.#others;
    this.#others = new Map();
    for (const [name, text] of rows) {
      if (name === PREFIX + id || this.#isStopped) continue;
      const last = earlier.get(name);
      const silentMs = last?.text === text ? last.silentMs + heartbeatMs : 0;
      this.#others.set(name, { text, silentMs });
      if (silentMs < MISSED_BEATS * Number.parseFloat(text)) continue;
      // Not awaited: a silent bus must not delay this relay's own heartbeat.
      died(`${name} ${text}`)
        .then(() => this.#write(name, null))
        .catch(() => 'The row is found again at the next beat');
    }
  }

  #write(name: string, text: string | null): Promise<unknown> {
    return this.#options.store.write({ entries: [], side: new Map([[name, text]]) });
  }
}
