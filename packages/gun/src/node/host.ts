import { scheduler } from 'node:timers/promises';
import type { Host } from '@x/sync';
import { afterWith, defaultHost } from '../host.js';

/** `setImmediate`, by the one name that fake timers leave alone. They replace it in `node:timers` too. */
const immediate = (): Promise<void> => scheduler.yield();

export const nodeHost: Host = {
  ...defaultHost,
  after: afterWith(immediate),
  soon: (task) => void immediate().then(task),
};
