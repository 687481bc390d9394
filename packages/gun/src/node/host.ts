import { scheduler } from 'node:timers/promises';
import type { Host } from '@x/sync';
import { afterWith, defaultHost } from '../host.js';

/** `setImmediate`, by the one name that fake timers leave alone. They replace it in `node:timers` too. */
const immediate = (): Promise<void> => scheduler.yield();

/** This costs less, unless it is a fake already, which has a `clock`; or missing, as under jsdom. */
const immediateAtLoad = globalThis.setImmediate;
const isReal = typeof immediateAtLoad === 'function' && !('clock' in immediateAtLoad);

export const nodeHost: Host = {
  ...defaultHost,
  after: afterWith(immediate),
  soon: isReal ? (task) => void immediateAtLoad(task) : (task) => void immediate().then(task),
};
