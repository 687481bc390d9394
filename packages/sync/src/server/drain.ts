import type { Hub } from '../exchange/hub.js';
import type { Peer } from '../session/peer.js';

/**
 * Disconnects each accepted peer once it has the answers that it is owed now, or after `patienceMs`.
 * A peer is read to the last, so that a write which arrives meanwhile is stored even if it gets no ack.
 */
export function sendAway(hub: Hub, patienceMs: number): Promise<void> {
  const { host } = hub;
  const staying = new Set([...hub.peers].filter(({ role }) => role === 'client'));
  return new Promise((resolve) => {
    if (staying.size === 0) return resolve();
    const dismiss = (peer: Peer): void => {
      peer.flush();
      peer.close();
    };
    const stopTimer = host.after(patienceMs, () => staying.forEach(dismiss));
    const stopListening = hub.on('bye', (peer) => {
      if (!staying.delete(peer) || staying.size > 0) return;
      stopTimer();
      stopListening();
      stopCounting();
      resolve();
    });
    const owed = new Map([...staying].map((peer) => [peer, peer.unanswered]));
    const stopCounting = hub.on('answered', (peer) => {
      const left = (owed.get(peer) ?? 0) - 1;
      owed.set(peer, left);
      // The rest of the same commit is answered first.
      if (left === 0) host.soon(() => dismiss(peer));
    });
    for (const peer of staying) if (peer.unanswered === 0) dismiss(peer);
  });
}
