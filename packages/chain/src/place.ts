import { type Entry, linkedSoul } from '@x/graph';
import type { Replica } from '@x/sync';

/** Where some steps have led: to a node, to a value, or, with neither, to nothing. */
export interface Place {
  readonly parent?: Place | undefined;
  readonly key: string;
  readonly soul?: string | undefined;
  readonly value?: unknown;
  /** The field that led here. */
  readonly entry?: Entry | undefined;
}

/** A value, with where it was found and one entry that led to it. */
export interface Delivery {
  readonly value: unknown;
  readonly place: Place;
  readonly entry: Entry | undefined;
  /** A peer, or with no peer to ask the store, had answered in full for the value and for the links that lead to it. */
  readonly complete?: boolean;
}

export function placeAt(replica: Replica, parent: Place, key: string): Place {
  const entry = parent.soul === undefined ? undefined : replica.graph.get(parent.soul, key);
  const value = entry && replica.unwrap(entry);
  const soul = linkedSoul(value);
  return { parent, key, soul, value: soul ? undefined : value, entry };
}
