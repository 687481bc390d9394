import type { GunError } from '@x/graph';
import type { Asked } from '../exchange/request.js';
import { isDenial } from '../model/errors.js';
import { isTemporary } from '../model/limits.js';
import type { OpenInterest, Source } from '../queries/interest.js';
import type { Peer } from '../session/peer.js';
import type { Network } from './network.js';

/** A client's source: each interest is subscribed to at every connected peer, again after each reconnection or gap. */
export class Subscriptions implements Source {
  readonly #network: Network;
  readonly #byPeer = new Map<Peer, Map<OpenInterest, Asked>>();
  readonly #denied = new WeakSet<Asked>();

  constructor(network: Network) {
    const { interests } = network.replica;
    this.#network = network;
    const askAll = (peer: Peer): void => {
      if (interests.source !== this) return;
      const earlier = this.#byPeer.get(peer);
      this.#byPeer.set(peer, new Map());
      // Parents go first, so that the nodes they follow see that an answer is under way.
      const all = interests.all().sort((a, b) => a.parents.length - b.parents.length);
      for (const interest of all) this.ask(interest);
      // These end last, or a read that is under way would seem to have had its answer.
      for (const asked of earlier?.values() ?? []) asked.cancel();
    };
    network.on('hi', askAll);
    network.on('gap', askAll);
    network.on('bye', (peer) => this.#byPeer.delete(peer));
  }

  get connecting(): boolean {
    return this.#network.connecting;
  }

  get denial(): GunError | undefined {
    return this.#network.denial;
  }

  get sendsFollowed(): boolean {
    for (const peer of this.#byPeer.keys()) if (!peer.extended) return false;
    return true;
  }

  ask(interest: OpenInterest): void {
    const network = this.#network;
    const { interests } = network.replica;
    for (const [peer, asked] of this.#byPeer) {
      if (interest.closed || interest.within) return;
      // Our peers send a followed node with its link. GUN cannot pick a level of souls, so its reader walks the tree.
      if (peer.closed || asked.has(interest) || (peer.extended ? interest.parents[0] : interest.query.soulLength))
        continue;
      const caughtUp = network.catchingUp();
      const answered = interests.expect(interest);
      const subscription = network.subscribe(network, peer, {
        query: interest.query,
        answers: interest,
        part: () => interests.extend(interest),
        end: (error) => {
          if (error && isTemporary(error)) {
            network.replica.retry(() => {
              asked.delete(interest);
              this.ask(interest);
              caughtUp();
            });
          } else caughtUp();
          if (!isDenial(error)) return answered(error);
          // One peer's denial counts for nothing while another will answer.
          this.#denied.add(subscription);
          const all = [...this.#byPeer.values()].every((other) => this.#denied.has(other.get(interest) as Asked));
          answered(all ? error : undefined);
        },
      });
      asked.set(interest, subscription);
    }
  }

  drop(interest: OpenInterest): void {
    for (const asked of this.#byPeer.values()) {
      asked.get(interest)?.cancel();
      asked.delete(interest);
    }
  }
}
