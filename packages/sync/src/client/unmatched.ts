import { beats, type Entry, inRange, keyId, linkedSoul, type Range } from '@x/graph';
import type { Row } from '../protocol/row.js';
import type { Replica } from '../replica/replica.js';

/** Our rows' entries, less those that the peer shows it has matched or beaten. */
export class Unmatched {
  readonly #rows: readonly Row[];
  readonly #entries = new Map<string, Entry>();

  constructor(rows: readonly Row[]) {
    this.#rows = rows;
    for (const { entry, linked } of rows) for (const ours of [entry, ...linked]) this.#entries.set(keyId(ours), ours);
  }

  match(entries: readonly Entry[]): void {
    if (this.#entries.size === 0) return;
    for (const theirs of entries) {
      const id = keyId(theirs);
      const ours = this.#entries.get(id);
      if (ours && !beats(ours, theirs)) this.#entries.delete(id);
    }
  }

  rest(isCompared: (row: Row) => boolean): Entry[] {
    return this.#rows
      .filter(isCompared)
      .flatMap(({ entry, linked }) => [...linked, entry])
      .filter((entry) => this.#entries.has(keyId(entry)));
  }
}

/**
 * The node behind a link that is new to us was in none of our fingerprints, though the cache may hold more of it than
 * the peer does. Gives that surplus, for a part of a reply that has not been merged yet.
 */
export function aheadInNewLinks({ graph, unwrap }: Replica, range: Range, part: readonly Entry[]): Entry[] {
  const rows: Row[] = [];
  for (const entry of part) {
    const soul = inRange(entry, range) ? linkedSoul(unwrap(entry)) : undefined;
    const node = soul === undefined ? undefined : graph.nodes.get(soul);
    if (node && beats(entry, graph.get(entry.soul, entry.field))) rows.push({ entry, linked: node.values() });
  }
  const unmatched = new Unmatched(rows);
  unmatched.match(part);
  return unmatched.rest(() => true);
}
