import type { Entry, Key } from '@x/graph';
import type { Peer } from '../session/peer.js';
import type { Write } from './write.js';

/** Decides what enters and leaves a replica. A rule may be async; one that throws or rejects denies. */
export interface Guard {
  /**
   * Returns to allow an entry, and throws to refuse it. A `GunError` keeps its code; anything else gets `REFUSED`.
   * `peer` is absent on a local write. A write is refused whole, and a reply loses only its refused entries.
   * Returning `'omit'` lets the write succeed without this entry, which is then neither stored nor passed on.
   * It is called once the same writer's earlier writes have been merged.
   */
  // biome-ignore lint/suspicious/noConfusingVoidType: a rule with no return statement must fit
  write?(entry: Entry, peer: Peer | undefined, write: Write): void | 'omit' | Promise<unknown>;
  /**
   * Says that `write` does not depend on the writer's earlier writes, as a check of signatures does not. It is then
   * called as soon as a write arrives, so that many can be judged at once.
   */
  readonly isConcurrent?: boolean | undefined;
  /** Runs when a write that had to wait gets its turn, as others may have been merged meanwhile. Throws to refuse. */
  recheck?(entry: Entry, write: Write): void;
  /** Whether this peer may see this entry. Only `true` allows. To the peer, a hidden entry does not exist. */
  read?(entry: Entry, peer: Peer): boolean | Promise<boolean>;
  /**
   * Goes with `read`. A peer has asked for one field, or for one node (the field is then empty), and can see nothing
   * there: whether it is told "not found" rather than `READ_DENIED`. No data is passed, so the answer reveals none.
   */
  ask?(key: Key, peer: Peer): boolean | Promise<boolean>;
}

/** The subjects that every guard lets this peer see, in their order. Never rejects. */
export async function allowedFor<T extends Key>(
  guards: readonly Guard[],
  rule: 'read' | 'ask',
  subjects: readonly T[],
  peer: Peer,
): Promise<readonly T[]> {
  const isAllowed = async (subject: Key): Promise<boolean> => {
    for (const guard of guards) if (guard[rule] && (await guard[rule](subject as Entry, peer)) !== true) return false;
    return true;
  };
  const allowed = await Promise.all(subjects.map((subject) => isAllowed(subject).catch(() => false)));
  return subjects.filter((_, index) => allowed[index]);
}
