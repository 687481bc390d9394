import { type Entry, keyId, linkedSoul } from '@x/graph';
import { soulBelow } from '@x/serializer';
import type { PathLink, WritePath } from '../model/path.js';

/** What a field holds at the peers: a decoded entry, nothing, something that they will not show, or not known yet. */
export type Found = Pick<Entry, 'value' | 'state'> | 'absent' | 'hidden' | 'pending';

/** Where a write's path really leads. */
export interface Plan {
  /** The path's links, in their order, as they are at the peers. */
  readonly links: readonly PathLink[];
  /** The new soul of each node that is not where the writer took it to be. */
  readonly moves: ReadonlyMap<string, string>;
}

/** Where one link leads, given what the peers hold in its field. `isInPlace`: the node that holds it has not moved. */
function targetOf(link: PathLink, soul: string, found: Exclude<Found, 'pending'>, state: number): string {
  const isInPlace = soul === link.soul;
  const seen = isInPlace ? link.seen : undefined;
  if (typeof found === 'string') return isInPlace ? link.target : soulBelow(soul, link.field, undefined);
  // The writer has seen something later than the peer has.
  if (seen !== undefined && found.state < seen) return link.target;
  // The node was deleted or replaced after the write was made, so the write belongs to the old one, and its link loses.
  // A later link that the writer has never seen may be an old one, as each write through a link renews its state.
  if (found.state > state && (seen !== undefined || !linkedSoul(found.value))) return link.target;
  return soulBelow(soul, link.field, found);
}

/**
 * Follows a write's path through what the peers hold. Gives nothing while any answer is pending, but asks for all that
 * can be asked by then. `isNew` tells `find` that nothing links to the soul, so that no peer needs asking.
 */
export function planPath(
  path: WritePath,
  find: (soul: string, field: string, isNew: boolean) => Found,
): Plan | undefined {
  const links: PathLink[] = [];
  const moves = new Map<string, string>();
  const undecided = new Set<string>();
  const created = new Set<string>();
  for (const link of path.links) {
    const soul = moves.get(link.soul) ?? link.soul;
    const found = undecided.has(link.soul) ? 'pending' : find(soul, link.field, created.has(soul));
    if (found === 'pending') {
      undecided.add(link.target);
      continue;
    }
    const target = targetOf(link, soul, found, path.state);
    if (target !== link.target) moves.set(link.target, target);
    if (found === 'absent' && !link.seen) created.add(target);
    const seen = typeof found === 'string' ? 0 : Math.min(found.state, path.state);
    links.push({ soul, field: link.field, target, seen: soul === link.soul ? Math.max(seen, link.seen ?? 0) : seen });
  }
  return undecided.size > 0 ? undefined : { links, moves };
}

/**
 * Gives a function that puts a decoded entry where the plan says, or returns the same entry if it stays. Souls that are
 * named after a node, as `<soul>:...`, move with it, and so does a field that is named after the node it links to.
 */
export function mover({ moves }: Plan, path: WritePath): (entry: Entry) => Entry {
  const pathLinks = new Set(path.links.map(keyId));
  const moved = (soul: string): string => {
    for (let end = soul.length; end > 0; end = soul.lastIndexOf(':', end - 1)) {
      const start = moves.get(soul.slice(0, end));
      if (start !== undefined) return start + soul.slice(end);
    }
    return soul;
  };
  return (entry) => {
    const linked = linkedSoul(entry.value);
    const soul = moved(entry.soul);
    const target = linked && moved(linked);
    if (soul === entry.soul && target === linked) return entry;
    const field = target && entry.field === linked && !pathLinks.has(keyId(entry)) ? target : entry.field;
    return { soul, field, value: target ? { '#': target } : entry.value, state: entry.state };
  };
}
