import { GunError } from '@x/graph';

/** Sizes are in characters, which for most data are bytes. `docs/guarantees.md` says what happens at each limit. */
export interface Limits {
  /** One frame. */
  frameSize: number;
  /** One string value. */
  valueSize: number;
  /** Levels of objects in one put. */
  nesting: number;
  /** Subscriptions of one peer. */
  subscriptions: number;
  /** Messages from one accepted peer in a second. */
  messageRate: number;
  /** Cached data that nothing watches. */
  cacheSize: number;
  /** Writes waiting for the store, and writes waiting for a peer. */
  backlogSize: number;
  /** Frames waiting for one peer to read them. */
  sendQueueSize: number;
  /** Writes waiting for the clock. */
  deferredSize: number;
  /** How far ahead of the clock a state may be. */
  horizonMs: number;
}

export const MEGABYTE: number = 2 ** 20;

export const DEFAULT_LIMITS: Readonly<Limits> = {
  frameSize: 32 * MEGABYTE,
  valueSize: 16 * MEGABYTE,
  nesting: 100_000,
  subscriptions: 250_000,
  messageRate: 500_000,
  cacheSize: 32 * MEGABYTE,
  backlogSize: 256 * MEGABYTE,
  sendQueueSize: 32 * MEGABYTE,
  deferredSize: 16 * MEGABYTE,
  horizonMs: 86_400_000,
};

export function overLimit(limits: Limits, name: keyof Limits, code = 'LIMIT_EXCEEDED', where = ''): GunError {
  return new GunError(code, `Over the ${name} limit of ${limits[name]}${where && ` at ${where}`}`);
}
