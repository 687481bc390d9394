import { fieldRange } from '@x/graph';
import type { Hub } from '../exchange/hub.js';
import type { PathLink } from '../model/path.js';
import type { PendingWrite } from './pending-write.js';

/** Past this many, the oldest stays where it was put. */
const MOST_KEPT = 10_000;

/** What provisional writes need of the outbox. */
export interface ProvisionalOwner {
  /** Puts a write back into the outbox, to be resolved and sent again. */
  resend(pending: PendingWrite): void;
  /** Removes its row from the store. */
  discard(pending: PendingWrite): void;
}

/**
 * Keeps the confirmed writes that made a link while a relay was away. That relay may hold another link in the field, which
 * will win, so they are resolved once more when it is back. Their rows stay in the store, so a restart does the same.
 */
export class ProvisionalWrites {
  readonly #hub: Hub;
  readonly #owner: ProvisionalOwner;
  readonly #writes = new Map<string, PendingWrite>();
  #stopWatching: (() => void) | undefined;

  constructor(hub: Hub, owner: ProvisionalOwner) {
    this.#hub = hub;
    this.#owner = owner;
  }

  has({ name }: PendingWrite): boolean {
    return this.#writes.has(name);
  }

  add(pending: PendingWrite): void {
    this.#writes.set(pending.name, pending);
    const [oldest] = this.#writes.values();
    if (oldest && this.#writes.size > MOST_KEPT && this.#writes.delete(oldest.name)) this.#owner.discard(oldest);
    this.#stopWatching ??= this.#watch(pending.path?.links[0] as PathLink);
  }

  /** One subscription is enough to hear when the relay has no more doubt. */
  #watch({ soul, field }: PathLink): () => void {
    const { replica, host } = this.#hub;
    const check = (): void => {
      if (this.#stopWatching !== stop || interest.state.kind !== 'complete' || this.#hub.isAnyUpstreamAway) return;
      // One whole answer makes the query complete, while another relay may still be cut off from its upstream.
      if (replica.queries.find(interest.query)?.has('doubtful')) return;
      stop();
      const stateOf = ({ path }: PendingWrite): number => path?.state ?? 0;
      for (const pending of [...this.#writes.values()].sort((a, b) => stateOf(a) - stateOf(b)))
        if (this.#writes.delete(pending.name)) this.#owner.resend(pending);
    };
    const checkSoon = (): void => host.soon(check);
    // No reader shares this query, whose answer could date from before the relay's doubt. It brings no data.
    const interest = replica.watch({ ...fieldRange(soul, field), follow: true, limit: 0 }, checkSoon);
    const stopListening = this.#hub.on('upstreams', checkSoon);
    const stop = (): void => {
      this.#stopWatching = undefined;
      stopListening();
      interest.unwatch(checkSoon);
    };
    replica.retry(check);
    return stop;
  }
}
