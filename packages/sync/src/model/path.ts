import type { Key } from '@x/graph';

/** A link that a write goes through: the field that holds it, and the node that the writer took it to lead to. */
export interface PathLink extends Key {
  readonly target: string;
  /** The state of what the writer had seen in the field, or 0 if it knew the field to be empty. Absent: unseen. */
  readonly seen: number | undefined;
}

/** The links that decide where a local write's fields go. They are checked at a peer before the write is sent. */
export interface WritePath {
  /** A link comes after the one that leads to its soul. */
  readonly links: readonly PathLink[];
  /** The state of the write. */
  readonly state: number;
  /** A peer keeps each of the links up to date in the cache, so there is nothing to check on this connection. */
  readonly isVerified: boolean;
  /** Stored with the write, for a plug-in's `reseal`. */
  readonly note?: string | undefined;
}
