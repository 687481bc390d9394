import { type Entry, toWireNode } from '@x/graph';
import type { Dormant, Query } from '@x/sync';
import { Cursor, type CursorOwner } from './cursor.js';
import { type Place, placeAt } from './place.js';
import { readWithin, type Selection, toQuery } from './step.js';

/** How many items are visited before the event loop gets a turn. */
const SLICE = 500;

/** `map()`: one query for a collection and its linked nodes, and a cursor for each item. */
export class EachCursor extends Cursor {
  readonly #selection: Selection;
  readonly #nextStep: number;
  /** A finished cursor stays, so that its item is not delivered again. */
  readonly #items = new Map<string, Cursor>();
  /** Items that were delivered while their nodes were dormant. Each gets its cursor when its node wakes. */
  #dormant: Dormant<Place>[] = [];
  readonly #takesNodes: boolean;
  /** Entries to visit, from `#visited` on. Absent until the first look at the collection. */
  #backlog: Entry[] | undefined;
  #visited = 0;
  #stopTimer: (() => void) | undefined;

  constructor(listener: CursorOwner, parent: Cursor | undefined, selection: Selection, nextStep: number) {
    super(listener, parent);
    this.#selection = selection;
    this.#nextStep = nextStep;
    this.#takesNodes = !selection.souls && listener.takesNodesAt(nextStep);
  }

  override close(): void {
    this.#clear();
    super.close();
  }

  protected queryAt({ soul }: Place): Query | undefined {
    if (this.#selection.souls) return toQuery('', this.#selection);
    return soul ? { ...toQuery(soul, this.#selection), follow: true } : undefined;
  }

  protected moved(parent: Place | undefined): void {
    for (const dormant of this.#dormant) if (dormant.onWake) this.#resume(dormant);
    const { place } = this;
    for (const [key, item] of this.listener.isOnce ? [] : this.#items) {
      item.move({ parent, key });
      // The listener has moved this cursor again, so the items are now those of a newer place.
      if (this.place !== place) return;
    }
    this.#clear();
  }

  protected refresh(place: Place, changed: readonly Entry[]): void {
    const { interest } = this;
    const { replica, isOnce } = this.listener;
    const { budget, isFrozen } = this.#selection;
    if (!this.#backlog) {
      // Otherwise items are passed on as they arrive: each waits for its own node to be whole.
      if (!this.isFinal && (isOnce || isFrozen || budget)) return;
      this.#backlog = interest ? readWithin(replica, interest.query, budget) : [];
    } else if (isFrozen) return;
    else if (replica.isLocalWrite) {
      for (const entry of changed) if (this.place === place) this.#visit(place, entry);
      return;
    } else for (const entry of changed) this.#backlog.push(entry);
    if (!this.#stopTimer) this.#drain(place, this.#backlog);
  }

  /** The collection is whole only once every item has been passed on. */
  protected override get isStepComplete(): boolean {
    return super.isStepComplete && !this.#stopTimer;
  }

  /** An item's node can be whole while the rest of the collection is still to come. */
  protected override vouchesFor(isNode: boolean): boolean {
    return this.isPlaceSure && (isNode || super.isStepComplete);
  }

  protected override childFinished(key: string): void {
    if (!this.#selection.isFrozen) return;
    // One soul has many entries in the backlog, so its finished cursor is needed until that is empty.
    if (!this.#selection.souls) this.#items.delete(key);
    this.#finishIfSpent();
  }

  #drain(place: Place, backlog: Entry[]): void {
    this.#stopTimer = undefined;
    for (let count = 0; this.#backlog === backlog && this.#visited < backlog.length; count++) {
      if (count === SLICE) {
        this.#stopTimer ??= this.listener.replica.host.after(0, () => this.#drain(place, backlog));
        return;
      }
      this.#visit(place, backlog[this.#visited++] as Entry);
    }
    if (this.#backlog !== backlog) return;
    backlog.length = this.#visited = 0;
    this.recount();
    this.#finishIfSpent();
  }

  #visit(parent: Place, { soul, field }: Entry): void {
    const place = this.#selection.souls ? { parent, key: soul, soul } : placeAt(this.listener.replica, parent, field);
    let item = this.#items.get(place.key);
    if (!item) {
      if (this.#takesNodes && this.#takeDormant(place)) return;
      const { souls, fields } = this.#selection;
      item = this.listener.open(this.#nextStep, this, souls && { fields });
      this.#items.set(place.key, item);
    }
    item.move(place);
  }

  /** Returns whether the item needs no cursor for now. */
  #takeDormant(place: Place): boolean {
    const dormant = this.interest?.dormantAt?.<Place>(place.key);
    if (!dormant || dormant.soul !== place.soul) return false;
    if (dormant.onWake) return dormant.onWake === this.#resume;
    const { graph, unwrap } = this.listener.replica;
    const node = graph.nodes.get(dormant.soul);
    if (!node) return false;
    dormant.onWake = this.#resume;
    dormant.note = place;
    this.#dormant.push(dormant);
    const complete = this.isPlaceSure && this.interest?.state.kind !== 'unknown';
    this.listener.deliver({
      value: toWireNode(dormant.soul, node.values(), unwrap),
      place,
      entry: place.entry,
      complete,
    });
    return true;
  }

  readonly #resume = (dormant: Dormant<Place>): void => {
    const place = dormant.note as Place;
    dormant.onWake = undefined;
    const item = this.listener.open(this.#nextStep, this);
    this.#items.set(place.key, item);
    item.resume(place);
  };

  #finishIfSpent(): void {
    const isSpent = this.#selection.isFrozen && this.#items.size === 0 && this.#backlog?.length === 0;
    if (isSpent && this.listener.isOnce) this.finish();
  }

  #clear(): void {
    this.#stopTimer?.();
    this.#backlog = this.#stopTimer = undefined;
    this.#visited = 0;
    for (const dormant of this.#dormant) dormant.onWake = dormant.note = undefined;
    this.#dormant = [];
    for (const item of this.#items.values()) item.close();
    this.#items.clear();
  }
}
