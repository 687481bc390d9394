import type { Network } from '../client/network.js';
import type { Peer } from '../session/peer.js';

/** A peer calls all its handlers when its connection fails, so the end of an attempt is one of them, under this key. */
const OVER = 'attempt';

/** Tells when a relay's attempts to connect to its linked peers are over. */
export class Attempts {
  readonly #network: Network;
  readonly #outcomes = new WeakMap<Peer, Promise<void>>();

  constructor(network: Network) {
    this.#network = network;
    network.on('hi', (peer) => peer.handlers.get(OVER)?.(undefined));
  }

  /** Resolves when each attempt under way has succeeded or failed, or has kept a read waiting for a third of `lackMs`. */
  over(): Promise<unknown> {
    const { diallers, peers } = this.#network;
    return Promise.all([...diallers.values()].map(({ peer }) => peer && !peers.has(peer) && this.#outcomeOf(peer)));
  }

  #outcomeOf(peer: Peer): Promise<void> {
    const { host, replica } = this.#network;
    const outcome =
      this.#outcomes.get(peer) ??
      new Promise<void>((resolve) => {
        const stopTimer = host.after(replica.lackMs / 3, resolve);
        peer.handlers.set(OVER, () => {
          peer.handlers.delete(OVER);
          stopTimer();
          resolve();
        });
      });
    this.#outcomes.set(peer, outcome);
    return outcome;
  }
}
