import type { Network } from '../client/network.js';
import type { Peer } from '../session/peer.js';

/**
 * Disconnects each accepted peer once it has the answers that it is owed now, or after `patienceMs`.
 * A peer is read to the last, so that a write which arrives meanwhile is stored even if it gets no ack.
 */
export function sendAway(network: Network, patienceMs: number): Promise<void> {
  const { host } = network;
  const staying = new Set([...network.peers].filter(({ url }) => url === undefined));
  return new Promise((resolve) => {
    if (staying.size === 0) return resolve();
    const dismiss = (peer: Peer): void => {
      peer.flush();
      peer.close();
    };
    const stopTimer = host.after(patienceMs, () => staying.forEach(dismiss));
    const stopListening = network.on('bye', (peer) => {
      if (!staying.delete(peer) || staying.size > 0) return;
      stopTimer();
      stopListening();
      resolve();
    });
    for (const peer of staying) {
      let owed = peer.unanswered;
      if (owed === 0) dismiss(peer);
      peer.onAnswered = () => {
        // The rest of the same commit is answered first.
        if (--owed === 0) host.soon(() => dismiss(peer));
      };
    }
  });
}
