import type { Hub } from '../exchange/hub.js';
import type { Peer } from '../session/peer.js';

/** Tells when a relay's attempts to connect to its upstreams are over. */
export class UpstreamAttempts {
  readonly #hub: Hub;
  /** The attempts that have kept a read waiting for as long as any may. */
  readonly #overdue = new WeakSet<Peer>();
  #over: Promise<void> | undefined;

  constructor(hub: Hub) {
    this.#hub = hub;
  }

  /** Resolves when each attempt under way has succeeded or failed, or has kept a read waiting for a third of `lackMs`. */
  over(): Promise<void> | undefined {
    const hub = this.#hub;
    if (!this.#isAwaited()) return undefined;
    this.#over ??= new Promise((resolve) => {
      const end = (): void => {
        stopTimer();
        stopListening();
        this.#over = undefined;
        resolve();
      };
      const stopListening = hub.on('upstreams', () => this.#isAwaited() || end());
      const stopTimer = hub.host.after(hub.replica.lackMs / 3, () => {
        for (const { peer } of hub.upstreams.values()) if (peer) this.#overdue.add(peer);
        end();
      });
    });
    return this.#over;
  }

  #isAwaited(): boolean {
    const { upstreams, peers } = this.#hub;
    return [...upstreams.values()].some(({ peer, isExpected }) =>
      peer ? !peers.has(peer) && !this.#overdue.has(peer) : isExpected,
    );
  }
}
