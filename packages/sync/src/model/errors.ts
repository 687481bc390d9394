import type { GunError } from '@x/graph';

/**
 * The frames that a relay may send ahead of its handshake: it is checking who the peer is, and it has said no.
 * They are matched as whole texts, and are no part of the digest.
 */
export const AUTH_FRAMES = {
  pending: '{"dam":"auth"}',
  failed: '{"dam":"!","err":"Authentication failed","x":{"code":"UNAUTHENTICATED"}}',
} as const;

/** Whether a peer would not show a range. That ends no subscription, and local data is as good as it is offline. */
export function isDenial(error: GunError | undefined): boolean {
  return error?.code === 'READ_DENIED' || error?.code === 'UNAUTHENTICATED';
}
