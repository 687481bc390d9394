import type { GunError } from '@x/graph';

// Codes are matched whole, since guards bring codes of their own, such as `CLOSED_THREAD` or `STORE_CLOSED`.

/** Whether a peer would not show a range. That ends no subscription, and local data is as good as it is offline. */
export function isDenial(error: GunError | undefined): boolean {
  return error?.code === 'READ_DENIED' || error?.code === 'UNAUTHENTICATED';
}

export function isStoreFailure(error: GunError | undefined): boolean {
  return /^STORE_(FAILED|DAMAGED|TOO_NEW)$/.test(error?.code ?? '');
}

/** Whether the same request may succeed later. Any other error is a refusal. */
export function isTemporary(error: GunError): boolean {
  return /^(BUSY|CLOSED|TIMEOUT)$/.test(error.code) || isStoreFailure(error);
}
