import type { Replica } from '@x/sync';

/**
 * A change handler that runs `task` once for all the changes that arrive together. For a local write it runs at once,
 * so that the write shows before the call that made it returns.
 */
export function coalesced(replica: Replica, task: () => void): () => void {
  let isDue = false;
  return () => {
    if (replica.isLocalWrite) return task();
    if (isDue) return;
    isDue = true;
    Promise.resolve().then(() => {
      isDue = false;
      task();
    });
  };
}
