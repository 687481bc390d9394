import type { Chain, Untyped } from '@x/chain';
import { Source } from './source.js';
import type { Filter, Moves, Time, Timeline, TimeWindow, WindowState } from './timeline-types.js';

const MOVES = ['older', 'newer', 'jump', 'first', 'last', 'pin'] as const;

export interface TimeWindowQuery<Value = Untyped> {
  /** Opens on this many of the newest records, and follows. Default: 50. */
  last?: number | undefined;
  /** Opens on this many of the oldest records instead. */
  first?: number | undefined;
  /** The window never moves outside these bounds. Both are included. */
  start?: Time | null | undefined;
  end?: Time | null | undefined;
  /** Only the records that pass. A window keeps the function that it was opened with. */
  filter?: Filter<Value> | undefined;
  /** What `filter` depends on, compared as JSON. A change opens the window anew. */
  filterKey?: unknown;
}

/** What a window shows, and the functions that move it. Those stay the same until another window is opened. */
export interface TimeWindowView<Value = Untyped> extends WindowState<Value>, Moves {}

/** Throws for a bad query. Reads nothing, so it may be called during render. */
export function toTimeline(chain: Chain, { first, last, start, end, filter }: TimeWindowQuery): Timeline {
  const ref = chain as { time?: () => Timeline };
  if (typeof ref.time !== 'function') throw new TypeError('useTimeWindow needs ref.time(), which @x/gun/core lacks');
  if (first !== undefined && last !== undefined) throw new TypeError('useTimeWindow takes first or last, not both');
  let timeline = ref.time().range(start, end);
  if (filter !== undefined) timeline = timeline.filter(filter);
  if (first !== undefined) return timeline.first(first);
  return last === undefined ? timeline : timeline.last(last);
}

export class WindowSource extends Source<TimeWindowView> {
  readonly #timeline: Timeline | undefined;
  #window: TimeWindow | undefined;
  /** Moves asked for while no window is open. A child's effects run before its parent subscribes. */
  readonly #earlyMoves: ((window: TimeWindow) => unknown)[] = [];

  constructor(timeline: Timeline | undefined) {
    const moves = Object.fromEntries(MOVES.map((name) => [name, (...args: unknown[]) => this.#move(name, args)]));
    super({
      ...(moves as unknown as Moves),
      records: [],
      following: false,
      atOldest: false,
      gaps: [],
      loading: !!timeline,
      complete: false,
      error: undefined,
    });
    this.#timeline = timeline;
  }

  protected start(): () => void {
    const window = this.#timeline?.window();
    if (!window) return () => {};
    this.#window = window;
    window.subscribe(({ records, following, atOldest, gaps, loading, complete, error }) =>
      this.publish({ ...this.getServerSnapshot(), records, following, atOldest, gaps, loading, complete, error }),
    );
    for (const move of this.#earlyMoves.splice(0)) move(window);
    return () => {
      this.#window = undefined;
      window.close();
    };
  }

  #move(name: keyof Moves, args: unknown[]): Promise<void> {
    const move = (window: TimeWindow): Promise<void> => Reflect.apply(window[name], window, args);
    if (this.#window) return move(this.#window);
    if (this.#timeline) this.#earlyMoves.push(move);
    return Promise.resolve();
  }
}
