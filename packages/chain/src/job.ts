import type { Entry } from '@x/graph';
import type { Draft, Path } from '@x/serializer';
import type { Done } from '@x/sync';

/** The soul that a path leads to, if all its links are known. The write then moves with those links. */
export type SoulFinder = (path: Path) => string | undefined;

export interface PutOptions {
  /** The state to write at. Default: the clock's next. */
  state?: number | undefined;
  /** When the write counts as done: once it is safe here (the default), or once a peer has confirmed it. */
  until?: 'local' | 'peer' | undefined;
  /** More entries for the same batch. `soul` is that of the node written or linked to, if the data is one. */
  extra?: ((soul: string | undefined, state: number, soulAt?: SoulFinder) => Entry[]) | undefined;
  /** The write waits for this, keeping its signer and its order on its own path. So do later one-off reads. A rejection fails it. */
  waitFor?: Promise<void> | undefined;
  /** Others are passed on to `seal`. */
  [option: string]: unknown;
}

/** Has the last word on a write's entries, to sign them for instance. Throwing refuses the write. */
export interface Seal {
  (entries: Entry[], options: PutOptions): Entry[] | Promise<Entry[]>;
  /** What a replica's plug-in needs to `reseal` the write if it moves, perhaps after a restart. It is stored in the clear. */
  noteFor?(options: PutOptions): string | undefined;
}

/** A validated write whose souls may still have to be looked up. */
export interface Job {
  readonly drafts: readonly Draft[];
  /** Called when every draft has its soul. `seal` replaces the one that was in force when the write was made. */
  entries(seal?: Seal | undefined): Entry[] | Promise<Entry[]>;
  /** Whether `done` waits for a peer. */
  readonly untilPeer: boolean;
  readonly done: Done;
  /** The job is not named until this resolves, and only later writes to the same path wait with it. A rejection fails it. */
  readonly gate?: Promise<void> | undefined;
  /** What the job and the queue tell each other. A job that is made from another keeps this object. */
  readonly stamp?: Stamp;
}

export interface Stamp {
  readonly state: number;
  /** Set by the queue before it calls `entries`. */
  soulAt?: SoulFinder;
  /** Set by `entries`: what it made before sealing, and the seal's note. */
  unsealed?: readonly Entry[] | undefined;
  note?: string | undefined;
}
