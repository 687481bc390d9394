import { Answerer } from '../exchange/answerer.js';
import type { Screen } from '../exchange/scan.js';
import { readGet } from '../protocol/get.js';
import type { Peer } from '../session/peer.js';
import type { Network } from './network.js';
import { Provenance } from './provenance.js';

/** Makes a client answer the gets that GUN relays forward to it. It may hold the only copy of what it had from there. */
export function answerGets(network: Network): void {
  const { replica, delivery } = network;
  const provenance = Provenance.of(network);
  const answerers = new WeakMap<Peer, Answerer>();
  replica.use({
    isFallback: true,
    message(message, peer) {
      if (message.get === undefined || network.isRelay) return false;
      const answerer = answerers.get(peer) ?? new Answerer(replica, peer);
      answerers.set(peer, answerer);
      const allowed = provenance.screenFor(peer);
      const screen: Screen = async (entries) => {
        await new Promise<void>((resolve) => delivery.afterRestore(resolve));
        const confirmed = delivery.outbox.withoutUnconfirmed(entries);
        return allowed ? allowed(confirmed) : confirmed;
      };
      if (answerer.backlog < replica.limits.subscriptions)
        answerer.add({ get: readGet(message, peer.dialect), screen });
      return true;
    },
  });
}
