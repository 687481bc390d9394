import { scheduler } from 'node:timers/promises';
import { promisify } from 'node:util';
import type { Host } from '@x/sync';
import { afterWith, defaultHost } from '../host.js';

/** `setImmediate`, by the one name that fake timers leave alone. They replace it in `node:timers` too. */
const immediate = (): Promise<void> => scheduler.yield();

/**
 * This costs less, but may be missing, as under jsdom, or a fake already. The fake of Jest and Vitest has a `clock`,
 * and that of `node:test` has no promise form.
 */
const immediateAtLoad = globalThis.setImmediate;
const isReal =
  typeof immediateAtLoad === 'function' && promisify.custom in immediateAtLoad && !('clock' in immediateAtLoad);

export const nodeHost: Host = {
  ...defaultHost,
  after: afterWith(immediate),
  soon: isReal ? (task) => void immediateAtLoad(task) : (task) => void immediate().then(task),
};
