import type { GunError } from '@x/graph';

export interface Done {
  (error?: GunError): void;
  /** Nobody waits for the call: it only reports a failure. It is spared `TIMEOUT`, and success may come late or never. */
  readonly isUnawaited?: boolean;
}

/** A callback that passes on to `done` after `count` successes, or after the first failure. */
export function joined(count: number, done: Done | undefined): Done {
  let left = count;
  return (error) => {
    if (left < 1 || (!error && --left > 0)) return;
    left = 0;
    done?.(error);
  };
}
