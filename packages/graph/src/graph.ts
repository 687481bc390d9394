import { winner } from '@x/ham';
import type { Entry } from './model.js';
import { Node } from './node.js';
import { type Range, soleField, soleSoul } from './range.js';
import { SortedMap } from './sorted-map.js';

/** Whether `incoming` replaces `current` under the conflict rule. */
export function beats(incoming: Entry, current: Pick<Entry, 'value' | 'state'> | undefined): boolean {
  return winner(incoming, current) === 'incoming';
}

/** A graph in memory: entries merged under the conflict rule, and read in key order. */
export class Graph {
  /** A node with no fields is not kept. */
  readonly nodes: SortedMap<Node> = new SortedMap();

  get(soul: string, field: string): Entry | undefined {
    return this.nodes.get(soul)?.get(field);
  }

  /** Returns whether the entry won. */
  merge(entry: Entry): boolean {
    let node = this.nodes.get(entry.soul);
    if (!node) {
      node = new Node();
      this.nodes.set(entry.soul, node);
    } else if (!beats(entry, node.get(entry.field))) return false;
    node.set(entry);
    return true;
  }

  /** Merges entries that all have this soul. Returns those that won: the very same list, if all did. */
  mergeNode(soul: string, entries: readonly Entry[]): readonly Entry[] {
    let node = this.nodes.get(soul);
    if (!node) {
      node = new Node();
      if (entries.length > 0) this.nodes.set(soul, node);
    }
    let won: Entry[] | undefined;
    for (let index = 0; index < entries.length; index++) {
      const entry = entries[index] as Entry;
      if (node.merge(entry)) won?.push(entry);
      else won ??= entries.slice(0, index);
    }
    return won ?? entries;
  }

  /** Removes the field if it holds this very state and value. Returns whether it did. */
  retract(entry: Entry): boolean {
    const node = this.nodes.get(entry.soul);
    if (!node || winner(entry, node.get(entry.field)) !== 'same') return false;
    node.delete(entry.field);
    if (node.size === 0) this.nodes.delete(entry.soul);
    return true;
  }

  read(range: Range): Entry[] {
    const { from, to, reverse, limit = Infinity, soulLength } = range;
    const entries: Entry[] = [];
    if (limit < 1) return entries;
    const collect = (entry: Entry): boolean =>
      (!!soulLength && entry.soul.length !== soulLength) || entries.push(entry) < limit;
    const first = this.nodes.get(from.soul);
    const last = to && this.nodes.get(to.soul);
    const visit = (node: Node): boolean =>
      node.walk(node === first ? from.field : '', node === last ? to?.field : undefined, reverse, collect);

    if (soleField(range)) {
      const entry = first?.get(from.field);
      if (entry) collect(entry);
    } else if (soleSoul(range) === undefined) this.nodes.walk(from.soul, to && `${to.soul}\0`, reverse, visit);
    else if (first) visit(first);
    return entries;
  }
}
