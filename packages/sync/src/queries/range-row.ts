import type { Entry, Key, Node } from '@x/graph';
import { type QueryState, STATES } from '../model/query-state.js';
import { type RangeSource, type Watch, watchNode } from './range-source.js';

/** One entry of a watched range, the node that it links to, and the item that they make. */
export class Row<Item> {
  readonly key: Key;
  /** The same object until the entry or its node changes. `undefined` if it is skipped, or not ready. */
  item: Item | undefined;
  readonly #source: RangeSource<Item>;
  readonly #watcher: () => void;
  #soul: string | undefined;
  #watch: Watch | undefined;
  #entry: Entry | undefined;
  #node: Node | undefined;
  #version: number | undefined;

  constructor(source: RangeSource<Item>, { soul, field }: Key, onChange: (row: Row<Item>) => void) {
    this.key = { soul, field };
    this.#source = source;
    this.#watcher = () => onChange(this);
  }

  /** How much is known of the node. One that the reader may not see is left out, as a hidden entry is. */
  get state(): QueryState {
    const state = this.#watch?.state;
    return state && state.kind !== 'denied' ? state : STATES.completeByPeer;
  }

  get isReady(): boolean {
    return this.state.kind !== 'loading' || !!this.#watch?.ready;
  }

  /** The entry links to a node that is not here, and may exist. */
  get lacksNode(): boolean {
    return !this.#node && this.state.kind !== 'complete';
  }

  /** Brings `item` up to date with the cache. */
  refresh(): void {
    const { replica, soulOf, toItem } = this.#source;
    const entry = replica.graph.get(this.key.soul, this.key.field);
    const soul = entry && soulOf?.(entry);
    if (soul !== this.#soul) {
      this.close();
      this.#soul = soul;
      if (soul) this.#watch = watchNode(this.#source, soul, this.#watcher);
    }
    if (!this.isReady) {
      this.item = this.#entry = this.#node = undefined;
      return;
    }
    const node = soul ? replica.graph.nodes.get(soul) : undefined;
    if (entry === this.#entry && node === this.#node && node?.version === this.#version) return;
    this.#entry = entry;
    this.#node = node;
    this.#version = node?.version;
    this.item = entry && toItem(entry, node);
  }

  /** Close a row before the page that it came with, or its node would subscribe for itself. */
  close(): void {
    const watch = this.#watch;
    this.#watch = this.#soul = undefined;
    watch?.unwatch(this.#watcher);
  }
}
