import { hearSibling, type Network, type SiblingUpdate, tellSiblings } from '@x/sync';

/** Each message is a task of its own for the tab that gets it, so this bounds how long that tab is kept busy. */
const UPDATES_PER_MESSAGE = 200;
/** Without Web Locks: how long another tab has to get its write confirmed, before this one sends it too. */
const TAKE_OVER_MS = 2000;

/** Updates, or the name of the lock that a new tab holds for as long as it lives. */
type TabMessage = SiblingUpdate[] | string;

/**
 * Shows this instance's writes and rollbacks to the others of this name on the origin, and takes up the unconfirmed
 * writes of any that goes away. The returned function ends the link, once the writes made so far have been passed on.
 */
export function linkTabs(network: Network, name: string): () => Promise<void> {
  if (typeof BroadcastChannel === 'undefined') return async () => {};
  const { replica, host } = network;
  // The number is the version of `TabMessage`.
  const place = `x-gun:1:${JSON.stringify(name)}`;
  const ownLock = place + host.random();
  const channel: BroadcastChannel & { unref?(): void } = new BroadcastChannel(place);
  const ended = new AbortController();
  const { signal } = ended;
  const unsent: SiblingUpdate[] = [];
  let locks: LockManager | undefined = globalThis.navigator?.locks;
  let stopTimer: (() => void) | undefined;

  function flush(): void {
    while (unsent.length > 0) channel.postMessage(unsent.splice(0, UPDATES_PER_MESSAGE));
  }

  function takeOver(): void {
    if (!signal.aborted) network.adoptStoredWrites();
  }

  /** The browser frees a tab's lock however the tab ends. The request fails only if this link ends first. */
  function awaitDeparture(lock: string | undefined): void {
    if (lock === ownLock || !lock?.startsWith(place)) return;
    locks?.request(lock, { mode: 'shared', signal }, takeOver).catch(() => {});
  }

  channel.onmessage = ({ data }: MessageEvent<TabMessage>) => {
    if (typeof data === 'string') return awaitDeparture(data);
    for (const update of data) hearSibling(replica, update);
    if (locks) return;
    stopTimer ??= host.after(TAKE_OVER_MS, () => {
      stopTimer = undefined;
      takeOver();
    });
  };
  // Where a page is rendered on a server, the channel must not keep the process alive.
  channel.unref?.();

  locks
    ?.request(ownLock, async () => {
      const others = await locks?.query();
      if (signal.aborted) return;
      channel.postMessage(ownLock);
      for (const lock of others?.held ?? []) awaitDeparture(lock.name);
      // A tab may have gone since this one read the outbox.
      takeOver();
      await new Promise((release) => signal.addEventListener('abort', release));
    })
    .catch(() => {
      locks = undefined;
    });

  const stopTelling = tellSiblings(network, (update) => {
    if (unsent.push(update) === 1) queueMicrotask(flush);
  });

  return async () => {
    await replica.flushed();
    stopTelling();
    stopTimer?.();
    flush();
    channel.close();
    ended.abort();
  };
}
