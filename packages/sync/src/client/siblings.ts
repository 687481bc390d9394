import type { Entry } from '@x/graph';
import type { Replica } from '../replica/replica.js';
import type { Network } from './network.js';

/** What a replica tells its siblings: the other replicas on the same store. Plain data, so it can be cloned. */
export interface SiblingUpdate {
  readonly entries: readonly Entry[];
  /** Entries that a peer refused. `entries` holds what takes their place, if anything does. */
  readonly rolledBack?: readonly Entry[];
}

/**
 * Calls `send` with each commit and rollback that did not come from a sibling, until the returned function is called.
 * Commits cost nothing while `hasSiblings` says no.
 */
export function tellSiblings(
  network: Network,
  send: (update: SiblingUpdate) => void,
  hasSiblings: () => boolean = () => true,
): () => void {
  const { replica } = network;
  const held = ({ soul, field }: Entry): Entry | undefined => replica.graph.get(soul, field);
  const isCurrent = (entry: Entry): boolean => held(entry)?.state === entry.state;

  const stopCommits = replica.on('commit', ({ stored, write }) => {
    // An offer with no sender came from a sibling, and must not go back.
    if (!hasSiblings() || (write.offer && !write.peer)) return;
    const entries = stored?.filter(isCurrent) ?? [];
    if (entries.length > 0) send({ entries });
  });

  const stopRollbacks = network.on('refused', ({ entries }) => {
    const rolledBack = entries.filter((entry) => !isCurrent(entry));
    if (rolledBack.length > 0) send({ entries: rolledBack.flatMap((entry) => held(entry) ?? []), rolledBack });
  });

  return () => {
    stopCommits();
    stopRollbacks();
  };
}

/** Applies an update that `tellSiblings` gave for another replica. */
export function hearSibling(replica: Replica, { entries, rolledBack }: SiblingUpdate): void {
  if (rolledBack) replica.retract(rolledBack);
  replica.write({ entries, offer: true });
  if (rolledBack) replica.interests.notify(rolledBack.filter(({ soul, field }) => !replica.graph.get(soul, field)));
}
