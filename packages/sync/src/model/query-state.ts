import type { GunError } from '@x/graph';

/**
 * What is known about a query's range. Only in `complete` does a key that the cache lacks mean that there is none.
 * A state object is replaced, never changed, and only when its content differs.
 */
export type QueryState =
  /** An answer is expected: from the store and perhaps peers, or by now from peers alone. */
  | { readonly kind: 'loading'; readonly waitsFor: 'store' | 'peers' }
  /** A peer has answered in full and pushes each change or, where there is no peer to ask, the store has answered. */
  | { readonly kind: 'complete'; readonly by: 'peer' | 'store' }
  /**
   * The cache holds what is stored here, and more may exist elsewhere. No peer is connected (`offline`), none answered
   * in time (`timeout`), a GUN peer that is there said nothing, as some do when they have nothing (`silent`), or the relay
   * that answered could not hear from the relays that it dials (`relay`).
   */
  | { readonly kind: 'unknown'; readonly reason: 'offline' | 'timeout' | 'silent' | 'relay' }
  /** A reply began and did not end, so the cache holds only some of what the peer has. */
  | { readonly kind: 'partial' }
  /** Peers will not show the range. The subscription stands, and local data is as good as it is offline. */
  | { readonly kind: 'denied'; readonly error: GunError }
  /** The store or a peer failed. A temporary failure is tried again. */
  | { readonly kind: 'failed'; readonly error: GunError };

/** The states that carry no error, shared so that they can be compared by identity. */
export const STATES = {
  loadingStore: { kind: 'loading', waitsFor: 'store' },
  loadingPeers: { kind: 'loading', waitsFor: 'peers' },
  completeByPeer: { kind: 'complete', by: 'peer' },
  completeByStore: { kind: 'complete', by: 'store' },
  offline: { kind: 'unknown', reason: 'offline' },
  timeout: { kind: 'unknown', reason: 'timeout' },
  silent: { kind: 'unknown', reason: 'silent' },
  relayUnsure: { kind: 'unknown', reason: 'relay' },
  partial: { kind: 'partial' },
} as const;
