import type { Entry, Key } from '@x/graph';
import type { Peer } from '../session/peer.js';

/** The side of a guard that decides what leaves a replica. Only `true` allows. */
export interface ReadGuard {
  /** Whether this peer may see this entry. To the peer, a hidden entry does not exist. */
  read?(entry: Entry, peer: Peer): boolean | Promise<boolean>;
  /**
   * Goes with `read`. A peer has asked for one field, or for one node (the field is then empty), and can see nothing
   * there: whether it is told "not found" rather than `READ_DENIED`. No data is passed, so the answer reveals none.
   */
  ask?(key: Key, peer: Peer): boolean | Promise<boolean>;
}

/** The subjects that every guard allows, in their order. Never rejects. */
export async function screen<T>(
  guards: readonly ReadGuard[],
  rule: keyof ReadGuard,
  subjects: readonly T[],
  peer: Peer,
): Promise<readonly T[]> {
  const isAllowed = async (subject: T): Promise<boolean> => {
    for (const guard of guards) if (guard[rule] && (await guard[rule](subject as Entry, peer)) !== true) return false;
    return true;
  };
  const allowed = await Promise.all(subjects.map((subject) => isAllowed(subject).catch(() => false)));
  return subjects.filter((_, index) => allowed[index]);
}
