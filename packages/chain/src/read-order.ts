import type { Range } from '@x/graph';
import type { Replica } from '@x/sync';

/** How long a read that a guard may be waiting for waits for the guard. */
const SUSPECT_WAIT_MS = 1000;

/** The local writes that were made before a read, and that a guard still holds. */
export interface EarlierWrites {
  /** Whether the read must wait before it looks at this range. False once `merged` has resolved. */
  touches(range: Range): boolean;
  readonly merged: Promise<void>;
}

/**
 * Makes a read wait for the writes that guards still hold, where those touch it.
 * A guard may itself read, and must not wait for its own verdict. Once it has awaited something, nothing shows which reads
 * are its own. But a read that follows a write with no `await` between is surely the app's, and only those always wait.
 */
export class ReadOrder {
  readonly #replica: Replica;
  #hasJustWritten = false;
  /** One of the others has waited in vain, so it may have been a guard's, and they wait no more. */
  #mayGuardsRead = false;

  constructor(replica: Replica) {
    this.#replica = replica;
  }

  noteWrite(): void {
    if (this.#hasJustWritten || !this.#replica.localWrites.areJudgedInOrder) return;
    this.#hasJustWritten = true;
    Promise.resolve().then(() => {
      this.#hasJustWritten = false;
    });
  }

  /** Call this as a read is made, and what it returns once the earlier writes have reached the replica. */
  beginRead(): () => EarlierWrites | undefined {
    const { localWrites } = this.#replica;
    const isSuspect = !this.#hasJustWritten && localWrites.areJudgedInOrder;
    const waits = !localWrites.isJudging && !(isSuspect && this.#mayGuardsRead);
    return () => (waits && localWrites.count > 0 ? this.#wait(isSuspect) : undefined);
  }

  #wait(isSuspect: boolean): EarlierWrites {
    const { localWrites, host, lackMs } = this.#replica;
    let isOver = false;
    let wasHeldUp = false;
    const merged = new Promise<void>((resolve) => {
      const end = (): void => {
        stopTimer();
        isOver = true;
        resolve();
      };
      const stopTimer = host.after(isSuspect ? Math.min(SUSPECT_WAIT_MS, lackMs) : lackMs, () => {
        this.#mayGuardsRead ||= isSuspect && wasHeldUp;
        end();
      });
      localWrites.after(end);
    });
    const touches = (range: Range): boolean => {
      const isTouched = !isOver && localWrites.touches(range);
      wasHeldUp ||= isTouched;
      return isTouched;
    };
    return { merged, touches };
  }
}
