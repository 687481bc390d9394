import type { Host } from '@x/sync';

const randomWords = new Uint32Array(256);
let unusedWords = 0;

/** An app's tests may put a fake in its place later. */
const timeoutAtLoad = setTimeout;

/** Resolves in a later turn. By a message, where there are any: tests fake timers, and a hidden tab gets one a second. */
export function nextTurn(): Promise<void> {
  return new Promise((resume) => {
    if (typeof MessageChannel === 'undefined') {
      // Either may be the fake one.
      for (const timeout of new Set([timeoutAtLoad, setTimeout])) timeout(resume);
      return;
    }
    const { port1, port2 } = new MessageChannel();
    port1.addEventListener('message', () => resume(port1.close()));
    port1.start();
    port2.postMessage(null);
  });
}

/** A host's `after`. With no delay it waits for `turn` and not for a timer, so it also runs under fake timers. */
export function afterWith(turn: () => Promise<void>): Host['after'] {
  return (ms, task) => {
    if (ms > 0) {
      const timer = setTimeout(task, ms);
      return () => clearTimeout(timer);
    }
    let isWanted = true;
    void turn().then(() => isWanted && task());
    return () => {
      isWanted = false;
    };
  };
}

/** The real world, as any JavaScript runtime offers it. */
export const defaultHost: Host = {
  now: () => Date.now(),
  // Ids made on different machines must not collide, which `Math.random` does not promise.
  random() {
    unusedWords ||= crypto.getRandomValues(randomWords).length;
    return (randomWords[--unusedWords] as number) / 2 ** 32;
  },
  after: afterWith(nextTurn),
  // Not `queueMicrotask`, which Jest's fake timers hold back.
  soon: (task) => void Promise.resolve().then(task),
  report(error) {
    // The database's own failures fit on a line. An exception in an app's callback needs its stack.
    console.error('Gun:', (error as Error)?.name === 'GunError' ? (error as Error).message : error);
  },
};
