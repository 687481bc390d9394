import { fieldsRange, nodeRange, type Range } from '@x/graph';
import type { Interest, QueryState, Replica } from '@x/sync';
import { leastKnown } from '@x/sync/range';
import { timelineOf, WIDTHS, yearsSoul } from './buckets.js';

/** The first and the last bucket of a level may hold nothing that is in range. */
const EDGE_BUCKETS = 2;

const isSilent = (state: QueryState): boolean => state.kind === 'unknown' && state.reason === 'silent';

/**
 * Brings a range's leaves into the cache from a GUN relay, which can only be asked for one node at a time.
 * It goes down level by level, so it takes eight round trips however far apart the records are.
 */
export class TreeWalk {
  /** The least known among the buckets on the way. */
  state: QueryState = { kind: 'loading', waitsFor: 'peers' };
  readonly #replica: Replica;
  readonly #range: Range;
  readonly #onChange: () => void;
  #watched = new Map<string, Interest>();
  #isDue = false;
  #isClosed = false;

  constructor(replica: Replica, range: Range, onChange: () => void) {
    this.#replica = replica;
    this.#range = range;
    this.#onChange = onChange;
    this.#walkSoon();
  }

  close(): void {
    this.#isClosed = true;
    for (const interest of this.#watched.values()) interest.unwatch(this.#walkSoon);
    this.#watched.clear();
  }

  readonly #walkSoon = (): void => {
    if (this.#isDue) return;
    this.#isDue = true;
    this.#replica.host.soon(() => {
      this.#isDue = false;
      if (!this.#isClosed) this.#walk();
    });
  };

  #walk(): void {
    const { limit = Infinity, reverse } = this.#range;
    const timeline = timelineOf(this.#range);
    const previous = this.#watched;
    const watched = new Map<string, Interest>();
    const watch = (soul: string): void => {
      const range = soul === timeline ? fieldsRange(soul, { from: '0000', to: '9999' }) : nodeRange(soul);
      watched.set(soul, previous.get(soul) ?? this.#replica.watch(range, this.#walkSoon));
    };
    // GUN's own timelines keep their years on the node itself.
    let level = [timeline, yearsSoul(timeline)];
    level.forEach(watch);
    for (const width of WIDTHS) {
      const below = new Set(level.flatMap((soul) => this.#bucketsIn(soul, width, width === 4 ? timeline : soul)));
      const inOrder = [...below].sort();
      level = (reverse ? inOrder.reverse() : inOrder).slice(0, limit + EDGE_BUCKETS);
      level.forEach(watch);
    }
    this.#watched = watched;
    for (const [soul, interest] of previous) if (!watched.has(soul)) interest.unwatch(this.#walkSoon);
    const { state } = this;
    const states = [...watched.values()].map((interest) => interest.state);
    // Most timelines have only one of the two tops, and some GUN relays say nothing of a node that they lack.
    const tops = states.splice(0, 2);
    const hasTop = tops.some(({ kind }) => kind === 'complete');
    this.state = [...tops.filter((top) => !(hasTop && isSilent(top))), ...states].reduce(leastKnown);
    if (this.state !== state) this.#onChange();
  }

  /** The buckets that a node links to and that overlap the range. */
  #bucketsIn(soul: string, width: number, prefix: string): string[] {
    const { from, to } = this.#range;
    const buckets: string[] = [];
    for (const { field, value } of this.#replica.graph.nodes.get(soul)?.values() ?? []) {
      const bucket = `${prefix}:${field}`;
      const overlaps = bucket >= from.soul.slice(0, bucket.length) && (!to || bucket <= to.soul);
      if (value && field.length === width && /^\d+$/.test(field) && overlaps) buckets.push(bucket);
    }
    return buckets;
  }
}
