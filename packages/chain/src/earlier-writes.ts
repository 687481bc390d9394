import type { Range } from '@x/graph';
import type { Replica } from '@x/sync';

/** The local writes that were made before a read, and that a guard still holds. */
export interface EarlierWrites {
  /** Whether the read must wait before it looks at this range. False once `merged` has resolved. */
  touches(range: Range): boolean;
  readonly merged: Promise<void>;
}

/**
 * A read waits only where those writes touch it, and for at most `lackMs`: it may be one that the guard itself is
 * waiting for, and nothing shows that once the guard has awaited something.
 */
export function earlierWrites({ localWrites, host, lackMs }: Replica): EarlierWrites | undefined {
  if (localWrites.count === 0) return undefined;
  let isOver = false;
  const merged = new Promise<void>((resolve) => {
    const end = (): void => {
      stopTimer();
      isOver = true;
      resolve();
    };
    const stopTimer = host.after(lackMs, end);
    localWrites.after(end);
  });
  return { merged, touches: (range) => !isOver && localWrites.touches(range) };
}
