import type { Broker } from '../world/bus.js';
import type { Disk } from '../world/disk.js';

/** What stays the same when a peer restarts. */
export interface Plan {
  readonly name: string;
  readonly isRelay: boolean;
  readonly dials: readonly string[];
  readonly disk: Disk | undefined;
  /** Set for the relays of a cluster, which share it and their disk. */
  readonly broker?: Broker | undefined;
  readonly skewMs: number;
  readonly cacheSize: number;
}

/** More than any run writes. */
export const LARGE_CACHE = 10_000_000;

/** Whether a peer keeps all that it has seen, for as long as it runs. */
export function remembers({ disk, cacheSize }: Plan): boolean {
  return !!disk || cacheSize === LARGE_CACHE;
}
