import { type Entry, linkedSoul, type Value } from '@x/graph';
import { leadsToOldNode } from './path-plan.js';
import type { PendingWrite } from './pending-write.js';

/** The nodes that unconfirmed local writes have made: those that a write both fills and newly links to. */
export class MadeNodes {
  readonly #decode: (entry: Entry) => Value;
  readonly #makers = new Map<string, PendingWrite>();

  constructor(decode: (entry: Entry) => Value, writes: Iterable<PendingWrite>) {
    this.#decode = decode;
    for (const pending of writes) this.add(pending);
  }

  has(soul: string): boolean {
    return this.#makers.has(soul);
  }

  add(pending: PendingWrite): void {
    const { entries, path, isOwn } = pending;
    if (!isOwn) return;
    const linked = new Set(entries.map((entry) => linkedSoul(this.#decode(entry))));
    for (const link of path?.links ?? []) if (leadsToOldNode(link)) linked.delete(link.target);
    for (const { soul } of entries) if (linked.has(soul)) this.#makers.set(soul, pending);
  }

  delete(pending: PendingWrite): void {
    for (const { soul } of pending.entries) if (this.#makers.get(soul) === pending) this.#makers.delete(soul);
  }
}
